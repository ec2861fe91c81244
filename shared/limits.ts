/** What a room accepts. Each is well above what a hall of 500 phones behind one address brings. */
export const LIMITS = {
  nodes: 1000,
  /** They share the speaker's range, so each is then 30 dB fainter than a node alone. */
  nodesOnPage: 32,
  faultLength: 1000,
  nameLength: 40,
  /** Two days at 150 ms a slot. */
  runSlots: 1_000_000,
  /** Of a recording that a page opens. This keeps a tab's memory in bounds. */
  slotsInAPage: 20_000,
  slotMs: 10_000,
  reportsPerMessage: 200,
  socketMessageBytes: 256 * 1024,
  recordingBytes: 500_000_000,
  requestBytes: 2 * 1024 * 1024,
} as const;

/** A phone that has not heard from the server for this long stops beeping. */
export const SILENT_AFTER_MS = 30_000;

/** A node that has not been heard from for this long is out of touch. */
export const AWAY_AFTER_MS = 1500;

/** A stall of 10 s, and then the time that a phone needs to connect again. */
export const BACK_WITHIN_MS = 15_000;
