import { effect } from '@preact/signals';
import { z } from 'zod';
import { parseJson } from '../../../shared/formats/files/lines.ts';
import { showAddress, store, stored } from '../../storage.ts';
import { caseSchema, current, graphOf, linked, ownWork } from './case.ts';
import { openLink, showsCode } from './commands.ts';
import { slotMs } from './run.ts';
import { shelve, takeFromShelf } from './shelf.ts';

const KEY = 'beeproom.playground';

const keptSchema = z.object({
  /** A link's code is not stored. Until it is edited, it stays in the address. */
  case: caseSchema.partial({ code: true }),
  /** The end of the address when this was kept. It holds the link's checksum. */
  link: z.string(),
  slotMs: z.number(),
  showsCode: z.boolean(),
});

const linkMark = () => location.hash.slice(-24);

/** Brings back what this tab had before a reload, and from then on keeps every change. */
export async function restoreAndKeep(): Promise<void> {
  const kept = keptSchema.safeParse(parseJson(stored(KEY) ?? '')).data;
  const isSameAddress = kept?.link === linkMark();
  try {
    if (kept?.case.code !== undefined) restore(kept);
    takeFromShelf(ownWork());
    if (!isSameAddress || kept.case.code === undefined) await openLink();
    if (isSameAddress && kept.case.code === undefined) restore(kept);
  } finally {
    effect(keep);
    addEventListener('pagehide', () => shelve(ownWork()));
    addEventListener('pageshow', () => takeFromShelf(ownWork()));
  }
}

function restore(kept: z.infer<typeof keptSchema>): void {
  const whole = { ...current.value, ...kept.case };
  graphOf(whole);
  current.value = whole;
  slotMs.value = kept.slotMs;
  showsCode.value = kept.showsCode;
}

function keep(): void {
  const { code, ...rest } = current.value;
  const link = linked.value;
  const isLinksCode = link?.isForeign === true && link.case.code === code;
  // An address that no longer says what the page shows would be copied by mistake.
  if (link && link.case !== current.value && !isLinksCode) {
    linked.value = undefined;
    showAddress(location.href.replace(/#.*/, ''));
  }
  const kept: z.infer<typeof keptSchema> = {
    case: isLinksCode ? rest : current.value,
    link: linkMark(),
    slotMs: slotMs.value,
    showsCode: showsCode.value,
  };
  store(KEY, JSON.stringify(kept));
}
