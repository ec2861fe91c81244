import { batch, effect } from '@preact/signals';
import { z } from 'zod';
import { parseJson } from '../../../shared/files/text/lines.ts';
import { showAddress, store, stored } from '../../storage.ts';
import { caseSchema, current, linked, ownWork } from './case.ts';
import { change, openLink, showsCode } from './commands.ts';
import { isLink } from './link.ts';
import { slotMs } from './run.ts';
import { shelve, takeFromShelf } from './shelf.ts';

const keptSchema = z.object({
  /** A link's code is not stored. Until it is edited, it stays in the address. */
  case: caseSchema.partial({ code: true }),
  slotMs: z.number(),
  showsCode: z.boolean(),
});
type Kept = z.infer<typeof keptSchema>;

/** Each address of the tab has its own record. The end of a link is its checksum. */
const keyOfAddress = () =>
  `beeproom.playground${isLink(location.hash) ? location.hash.slice(-24) : ''}`;

/** Brings back what this tab had before a reload, and from then on keeps every change. */
export async function restoreAndKeep(): Promise<void> {
  const [arrival] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[];
  try {
    await followAddress({ isReturn: arrival?.type !== 'navigate' });
  } finally {
    takeFromShelf(ownWork());
    effect(keep);
    addEventListener('pagehide', () => shelve(ownWork()));
    addEventListener('pageshow', () => takeFromShelf(ownWork()));
  }
}

/** A link that is followed shows what it holds. On a return to it, the visitor's changes hold too. */
export async function followAddress({ isReturn = false } = {}): Promise<void> {
  const kept = keptSchema.safeParse(parseJson(stored(keyOfAddress()) ?? '')).data;
  const hasLink = isLink(location.hash);
  if (hasLink && kept?.case.code === undefined) {
    await openLink();
    if (kept && isReturn) restore(kept);
  } else if (kept) {
    batch(() => {
      restore(kept);
      linked.value = hasLink ? { case: current.value, isForeign: false } : undefined;
    });
  }
}

function restore(kept: Kept): void {
  batch(() => {
    change(kept.case);
    slotMs.value = kept.slotMs;
    showsCode.value = kept.showsCode;
  });
}

function keep(): void {
  const { code, ...rest } = current.value;
  const link = linked.value;
  const isLinksCode = link?.isForeign === true && link.case.code === code;
  // An address that no longer says what the page shows would be copied by mistake.
  if (isLink(location.hash) && link?.case !== current.value && !isLinksCode) {
    linked.value = undefined;
    showAddress(location.href.replace(/#.*/, ''));
  }
  const kept: Kept = {
    case: isLinksCode ? rest : current.value,
    slotMs: slotMs.value,
    showsCode: showsCode.value,
  };
  store(keyOfAddress(), JSON.stringify(kept));
}
