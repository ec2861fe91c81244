import type { Sensing } from '../../../protocol/study-record.ts';
import { findingsOf } from './findings.ts';
import { observationsOf } from './observations.ts';
import type { Row } from './study.ts';

type FlatRow = Record<string, string | number | null>;

/** A rate takes five columns. */
function flatten(row: Row): FlatRow {
  const cells = Object.entries(row).flatMap(([column, cell]) => {
    if (cell === null || typeof cell !== 'object') return [[column, cell]];
    const { count, of, rate, interval95 } = cell;
    const [low95, high95] = interval95 ?? [null, null];
    const parts = Object.entries({ count, of, rate, low95, high95 });
    return parts.map(([part, value]) => [`${column}_${part}`, value]);
  });
  return Object.fromEntries(cells);
}

/** The study's table, for a spreadsheet. */
export function tableRows(sensing: Sensing): FlatRow[] {
  const { medium } = sensing.header;
  return findingsOf(sensing).table.map((row) => ({ medium, ...flatten(row) }));
}

/** One row for each node in each slot; for an echo or a spectrum, for each of its levels. */
export function slotRows(sensing: Sensing): FlatRow[] {
  const { medium, nodes } = sensing.header;
  return observationsOf(sensing).flatMap((seen): FlatRow[] => {
    const { point, profile, volume, slotMs, measure } = seen.sounding;
    const slot = {
      medium,
      point,
      volume,
      tone_ms: profile.toneMs,
      slot_ms: slotMs,
      low_hz: profile.lowHz,
      high_hz: profile.highHz,
      slot: seen.slot,
      time_ms: seen.timeMs,
      senders: seen.senders.length,
      sender: seen.senders.length === 1 ? nodes[seen.senders[0]!]!.name : null,
      as_scripted: Number(seen.asScripted),
      node: nodes[seen.node]!.name,
      sent: Number(seen.sent ?? false),
    };
    const { heard, levelDb = null, noiseDb = null, roundTripMs = null, levelsDb = [] } = seen;
    const { lateMs = null, clockMs = null, clockBoundMs = null } = seen;
    if (measure === 'arrival') {
      return [{ ...slot, late_ms: lateMs, clock_ms: clockMs, clock_bound_ms: clockBoundMs }];
    }
    if (measure !== 'detection') {
      return levelsDb.map((db, index) => ({ ...slot, index, level_db: db }));
    }
    const bit = heard === undefined ? null : Number(heard);
    return [
      {
        ...slot,
        heard: bit,
        level_db: levelDb,
        noise_db: noiseDb,
        round_trip_ms: roundTripMs,
        score_db: seen.scoreDb ?? null,
      },
    ];
  });
}
