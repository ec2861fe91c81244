import type { Script } from './script.ts';

/** A run must bear a stall of this length as if it had not happened. */
const HARMLESS_STALL_S = 10;

const SLOTS_TO_TAKE_EFFECT = 5;

/** Notes what really happens in a hall, which the room and the phones see only parts of. */
export function witness(hall, { description, mover }: Script) {
  const { time, room, phones, air } = hall;
  /** Devices to which more has happened than a short stall or a move. */
  const disturbed = new Set<number>();
  for (const { does, device } of description.events) {
    if (['leave', 'reload', 'lock', 'pocket'].includes(does)) disturbed.add(device);
  }
  for (const [device, { wifi }] of phones.entries()) {
    const stall = wifi.stall.bind(wifi);
    let sinceS = 0;
    wifi.stall = (forS) => {
      // A stall that begins while the phone is still reconnecting is part of the one before.
      if (time.nowS > wifi.stalledUntilS + 3) sinceS = time.nowS;
      stall(forS);
      if (wifi.stalledUntilS - sinceS > HARMLESS_STALL_S) disturbed.add(device);
    };
  }

  const beeps = [];
  const beep = air.beep.bind(air);
  air.beep = (sound) => {
    beeps.push(sound);
    beep(sound);
  };

  /** Each hold: whether the host asked for it, and how the run stood as it began. */
  const holds = [];
  let hostAsks = false;
  /** The names that the host has marked as moved. */
  const marked = new Set<string>();
  /** Each short call, likewise. */
  const shortCalls = [];
  const times = { startS: 0, runningS: Infinity };
  const nodeOf = (phone) => room.lobby.nodes.find(({ name }) => name === phone.name);
  const inside = () => phones.filter(({ page }) => page?.phone.identity.value);

  return {
    disturbed,
    beeps,
    holds,
    shortCalls,
    marked,
    times,

    askForRollCall(ask: () => void) {
      hostAsks = true;
      ask();
      hostAsks = false;
    },

    follow(run) {
      times.startS = time.nowS;
      let held = false;
      let wasStable = false;
      run.on('news', (record) => {
        wasStable ||= record.type === 'slot' && record.verdict.stableAtSlot !== null;
      });
      const callBriefly = room.survey.callBriefly.bind(room.survey);
      room.survey.callBriefly = (order) => {
        const byHost = order.newcomers.every((node) => marked.has(node.name));
        // A player that has moved may be what keeps the run from being stable.
        const forPlayers = order.newcomers.every(
          ({ name }) => (run.view.states[name] ?? 'away') !== 'away',
        );
        const { paused } = run.phase;
        const call = { atS: time.nowS, byHost, paused, wasStable: wasStable || forPlayers };
        shortCalls.push(call);
        const outcome = callBriefly(order);
        const noteEnd = () => Object.assign(call, { endS: time.nowS });
        outcome.then(noteEnd, noteEnd);
        return outcome;
      };
      run.on('phase', (phase) => {
        if (phase.status === 'running') times.runningS = Math.min(times.runningS, time.nowS);
        if (phase.held && !held) {
          holds.push({ atS: time.nowS, byHost: hostAsks, paused: phase.paused, wasStable });
        }
        held = Boolean(phase.held);
      });
    },

    moverWasMeasured() {
      const { seating } = room.survey;
      const node = nodeOf(phones[mover]);
      const [x, y] = (node && seating.of(node)) ?? [];
      const others = room.lobby.nodes.filter((other) => other !== node && seating.of(other));
      const metresTo = (other) => Math.hypot(seating.of(other)[0] - x, seating.of(other)[1] - y);
      return x === undefined || others.every((other) => metresTo(other) > 20);
    },

    /** Phones learn what a call has changed at once, and the dashboard only with the slot that it holds from. */
    callJustEnded: (slotMs: number) =>
      shortCalls.some(({ endS }) => time.nowS - endS < (SLOTS_TO_TAKE_EFFECT * slotMs) / 1000),

    /** No phone that has closed its page, or gone silent, is still being waited for. */
    nobodyIsMissed({ outOfTouch = [], actions }, { digest }) {
      const isOnlyStalled = (index) => !disturbed.has(Number(digest.nodes[index].name));
      return outOfTouch.every((index) => actions[index] !== '-' || isOnlyStalled(index));
    },

    allInTouch: () =>
      inside().every(
        (phone) =>
          phone.page.link.connected &&
          phone.wifi.stalledUntilS < time.nowS - 1 &&
          nodeOf(phone)?.device.outOfTouch === false,
      ),

    screens: () =>
      inside().map((phone) => ({
        name: phone.page.phone.identity.value.name,
        setup: phone.page.phone.setup.value,
        activity: phone.page.phone.activity.value,
        status: nodeOf(phone)?.device.readiness,
      })),
  };
}
