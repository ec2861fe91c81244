import { gzipSync } from 'node:zlib';
import type { Algorithm } from '../../../shared/beeping/model/algorithm.ts';
import type { RunRecord } from '../../../shared/beeping/records/recording.ts';
import { LIMITS } from '../../../shared/limits.ts';
import { toReportPage } from '../../analysis/report-page.ts';
import { readBuilt } from '../../runtime/built-pages.ts';

/** What no view shows. It is most of a recording by sound. */
const UNSHOWN = {
  calibration: undefined,
  levelDb: undefined,
  noiseDb: undefined,
  timingErrorMs: undefined,
};

const WITHOUT_SCRIPT =
  'To step through the run, open this file in a recent browser, with JavaScript on.';

/** The report of a run, which also holds the run itself and the views to step through it. */
export async function* toHtml(
  records: AsyncIterable<RunRecord>,
  stem: string,
  algorithms: readonly Algorithm[],
): AsyncGenerator<string> {
  const lines: string[] = [];
  async function* keeping(): AsyncGenerator<RunRecord> {
    let slots = 0;
    for await (const record of records) {
      if (slots < LIMITS.slotsInAPage) lines.push(`${JSON.stringify({ ...record, ...UNSHOWN })}\n`);
      if (record.type === 'slot') slots++;
      yield record;
    }
  }
  const script = await readBuilt('viewer.js');
  const viewer = () => `<div id="viewer">${WITHOUT_SCRIPT}</div>
<script id="recording" type="application/gzip">${gzipSync(lines.join('')).toString('base64')}</script>
<script>${script}</script>`;
  yield* toReportPage(keeping(), { stem, algorithms, viewer });
}
