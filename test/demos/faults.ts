/** A mistake in the product's source, and the check of the demos that must notice it. */
export interface Fault {
  name: string;
  check: string;
  file: string;
  right: string;
  wrong: string;
}

export const FAULTS: Fault[] = [
  {
    name: 'Start calls the roll until nobody has arrived meanwhile',
    check: 'one roll call for one Start',
    file: 'shared/room/survey/survey.ts',
    right: "if (this.state !== 'done') await this.call();",
    wrong: 'do await this.call(); while (this.measured.length < this.lobby.soundDevices.length);',
  },
  {
    name: 'each arrival holds the run',
    check: 'no latecomer holds the run',
    file: 'shared/room/intake/next-step.ts',
    right: "step('call', due,",
    wrong: "step('call-roll', due,",
  },
  {
    name: 'latecomers are called before the run is stable',
    check: 'one roll call for one Start',
    file: 'shared/room/intake/next-step.ts',
    right: '!run.paused && (players.length === 0 || run.hasBeenStable)',
    wrong: '!run.paused',
  },
  {
    name: 'a call comes during a pause',
    check: 'one roll call for one Start',
    file: 'shared/room/intake/next-step.ts',
    right: '!run.paused && (players.length === 0 || run.hasBeenStable)',
    wrong: 'players.length === 0 || run.hasBeenStable',
  },
  {
    name: 'a node whose reports are stalled counts as silent',
    check: 'no slot is counted wrong',
    file: 'shared/room/roster/recorder.ts',
    right: 'outOfTouch: entries.filter(inDoubt)',
    wrong: 'outOfTouch: entries.filter(() => false)',
  },
  {
    name: 'a node whose reports are stalled counts as gone',
    check: 'a stall costs a node nothing',
    file: 'shared/room/roster/roster-entry.ts',
    right: 'return nowMs - (this.#overdueSinceMs ?? nowMs) < BACK_WITHIN_MS;',
    wrong: 'return false;',
  },
  {
    name: 'a stall at the start of a hold evicts the phone',
    check: 'a stall costs a node nothing',
    file: 'shared/room/runs/calls.ts',
    right: 'await meanwhile?.();',
    wrong:
      'for (const one of roster.players) if (one.lacks(lastSlot - 1)) roster.end(one); await meanwhile?.();',
  },
  {
    name: 'lanes are renumbered as nodes enter',
    check: 'no two playing nodes share a lane',
    file: 'shared/room/survey/links/settings.ts',
    right: 'lane: overlay && node,',
    wrong: 'lane: overlay && calibration.devices.length - 1 - node,',
  },
  {
    name: 'an exception from the audio leaves the phone in the run, and silent',
    check: 'the run is stable soon after the last event',
    file: 'shared/phone/phone.ts',
    right: "if (audio === this.#audio) this.#reopenAudio('audio-failed');",
    wrong: '',
  },
  {
    name: "an exception from the audio is taken for the algorithm's",
    check: 'every phone that can play does',
    file: 'shared/phone/run-follower.ts',
    right: 'return this.#environment.audioFailed(audio);',
    wrong: "throw new Error('The audio has failed.');",
  },
  {
    name: 'a phone that cannot hear while it plays is asked to by levels',
    check: 'auto suits every phone that plays',
    file: 'shared/room/roster/roster.ts',
    right: 'hasRulesForIt && this.#isHalfDuplex(node)',
    wrong: 'false',
  },
  {
    name: 'neighbours are frozen',
    check: 'links follow the seats',
    file: 'shared/room/runs/overlay.ts',
    right: 'return electing;',
    wrong: 'return true;',
  },
  {
    name: 'a phone that has moved keeps its neighbours',
    check: 'links follow the seats',
    file: 'shared/room/runs/overlay.ts',
    right: 'return !moved && ',
    wrong: 'return ',
  },
  {
    name: 'a phone is not told that the run is over',
    check: "each phone's screen agrees with the room",
    file: 'shared/room/runs/run.ts',
    right: '    this.#briefAll();',
    wrong: '',
  },
  {
    name: 'the recording lacks the graphs of a run that has begun',
    check: 'the recording replays',
    file: 'shared/room/roster/recorder.ts',
    right: "this.emit('record', next.record);",
    wrong:
      "if (next.record.type !== 'graph' || next.record.slot === 0) this.emit('record', next.record);",
  },
];
