import { replay } from '../../server/analysis/replay.ts';
import { algorithms } from '../../shared/beeping/algorithms/registry.ts';
import { runRecordSchema } from '../../shared/beeping/records/recording.ts';
import { nearestCountOf } from '../../shared/room/survey/links/neighbours.ts';
import type { Demo } from './demo.ts';
import { ownAlgorithm } from './script.ts';

/** A roll call of 60 with every wait that it may have, and a second one after an outage. */
const PREPARES_WITHIN_S = 50;
/** The slowest of the algorithms here repairs the loss of a member in about 35 slots. */
const STABLE_WITHIN_SLOTS = 100;

const slotsIn = (records) => records.filter(({ type }) => type === 'slot');
const neighboursIn = ({ edges }, name) =>
  edges.filter((ends) => ends.includes(name)).map((ends) => ends.find((end) => end !== name));
const playersIn = ({ states }) => Object.keys(states).filter((name) => states[name] !== 'away');

/** Each gives what is wrong with a demo, or nothing. */
export const CHECKS: Record<string, (demo: Demo) => unknown> = {
  'nothing hangs'({ run, seen, atRest: { busy } }) {
    const { startS, runningS } = seen.times;
    if (run.phase.error) return `The run was interrupted: ${run.phase.error}`;
    if (runningS - startS > PREPARES_WITHIN_S) return `It prepared for ${runningS - startS} s.`;
    return busy && `Phone ${busy.name} is stuck at "${busy.page?.phone.setup.value.step}".`;
  },

  'one roll call for one Start'({ hall, seen }) {
    const { startS, runningS } = seen.times;
    const calls = hall.rollCallsS.filter((atS) => atS >= startS && atS < runningS).length;
    if (calls > 1) return `The roll was called ${calls} times before the first slot.`;
    const early = [...seen.holds, ...seen.shortCalls].find(
      ({ byHost, paused, wasStable }) => !byHost && (paused || !wasStable),
    );
    return (
      early &&
      `The run was held or called at ${early.atS} s, ${early.paused ? 'in a pause' : 'before it was stable'}.`
    );
  },

  'no latecomer holds the run'({ seen, run }) {
    const soundsMs = run.records.flatMap(({ type, soundMs }) => (type === 'graph' ? soundMs : []));
    const widenings = new Set(soundsMs).size - 1;
    const holds = seen.holds.filter(({ byHost }) => !byHost);
    return holds.length > widenings && `The run was held at ${holds[0].atS} s.`;
  },

  'no slot is counted wrong'({ run }) {
    const wrong = slotsIn([...run.records, ...run.news]).find(({ errors }) => /[mf]/.test(errors));
    if (wrong) return `Slot ${wrong.slot} has the errors ${wrong.errors}.`;
    return run.view.channel.listened === 0 && 'No slot was scored at all.';
  },

  'a stall costs a node nothing'({ run, seen, hall, script }) {
    for (const [device, { name }] of hall.phones.entries()) {
      const [life, second] = run.livesOf(name);
      if (!life || seen.disturbed.has(device)) continue;
      if (second) return `Phone ${name} began again in slot ${second.plan.firstSlot}.`;
      const isLost = ({ slot, states }) => slot >= life.plan.firstSlot && states[life.seat] === 'x';
      const lost = slotsIn(run.records).find(isLost);
      if (lost) return `Phone ${name} is recorded as away in slot ${lost.slot}.`;
    }
    if (!script.onlyStalls || seen.disturbed.size > 0) return undefined;
    // With nothing but stalls, only a phone that missed the roll call can unsettle the run.
    const lastEntry = run.records.findLastIndex(({ type }) => type === 'node');
    const streaks = slotsIn(run.records.slice(lastEntry)).map(
      ({ verdict }) => verdict.stableAtSlot,
    );
    const first = streaks.findIndex((slot) => slot !== null);
    const relapsed = first >= 0 && streaks.slice(first).includes(null);
    return relapsed && `The MIS of slot ${streaks[first]} was lost.`;
  },

  'no two playing nodes share a lane'({ seen }) {
    const [laneOf, senderOf] = [new Map(), new Map()];
    for (const { from, lane, slot, atS } of seen.beeps.filter(({ lane }) => lane !== undefined)) {
      const rival = senderOf.get(`${slot}/${lane}`) ?? from;
      if (rival !== from)
        return `Phones ${rival} and ${from} beeped on lane ${lane} in slot ${slot}.`;
      senderOf.set(`${slot}/${lane}`, from);
      const before = laneOf.get(from) ?? lane;
      const stayed = !seen.disturbed.has(from);
      if (before !== lane && stayed) return `Phone ${from} left lane ${before} at ${atS} s.`;
      laneOf.set(from, lane);
    }
    return undefined;
  },

  'the run is stable soon after the last event'({ atRest, run, script }) {
    const { settled, view } = atRest;
    if (!settled)
      return `At the deadline it stood so: ${JSON.stringify({ ...view, edges: [], outputs: {} })}`;
    if (script.request.algorithm === 'luby') return undefined;
    const changes = run.records.flatMap((record) => {
      const isAbsence = record.type === 'slot' && record.outOfTouch;
      const isChange = ['graph', 'action'].includes(record.type) || isAbsence;
      return isChange ? [record.slot] : [];
    });
    const slots = view.stableAtSlot - Math.max(...changes);
    return slots > STABLE_WITHIN_SLOTS && `It took ${slots} slots after the last change.`;
  },

  'every phone that can play does'({ atRest: { screens }, script }) {
    const takesAnyone =
      script.request.algorithm !== 'luby' && !/ring|grid/.test(script.request.graph);
    const faults = ['too-slow', 'half-duplex', 'not-measured', 'too-quiet', 'muffled'];
    const excuses = takesAnyone ? faults : [...faults, 'no-place', 'no-latecomers'];
    const idle = screens.find(
      ({ setup, activity }) =>
        setup.step === 'ready' &&
        activity.kind === 'watching' &&
        !excuses.includes(activity.reason),
    );
    const failed = screens.find(({ setup }) => setup.step === 'failed');
    if (failed) return `Phone ${failed.name} was told of the fault "${failed.setup.fault}".`;
    return idle && `Phone ${idle.name} still watches.`;
  },

  'auto suits every phone that plays'({ run, hall, script }) {
    if (script.request.algorithm !== 'auto' || run.phase.algorithm === 'room') return undefined;
    const deaf = hall.phones.find(
      ({ name, hardware }) =>
        hardware.gainDropDb > 0 && run.livesOf(name).some(({ plan }) => !plan.halfDuplex),
    );
    return (
      deaf &&
      `Phone ${deaf.name} played ${run.phase.algorithm}, as if it could hear while it beeps.`
    );
  },

  'links follow the seats'({ atRest: { view }, run, script, hall, seen }) {
    const nearest = nearestCountOf(script.request.graph);
    if (!nearest || script.request.algorithm === 'luby') return undefined;
    const players = playersIn(view);
    const crashes = run.records.filter(({ action }) => action?.action === 'crash');
    const present = new Set([...players, ...crashes.map(({ action }) => action.node)]);
    for (const name of players) {
      const neighbours = neighboursIn(view, name).filter((other) => present.has(other));
      const wanted = Math.min(nearest, players.length - 1);
      if (neighbours.length < wanted)
        return `Phone ${name} has ${neighbours.length} neighbours left.`;
    }

    const mover = String(script.mover);
    if (!players.includes(mover)) return undefined;
    const seatOf = (name) => hall.phones[name].hardware;
    const metresTo = (name) =>
      Math.hypot(seatOf(name).xM - seatOf(mover).xM, seatOf(name).yM - seatOf(mover).yM);
    // Those who were absent when it chose may be nearer now, and the map is not exact.
    const steady = players.filter((name) => name !== mover && !seen.disturbed.has(Number(name)));
    const early = steady.filter(
      (name) => !script.description.events.some(({ device }) => device === Number(name)),
    );
    const farthestM = early.map(metresTo).sort((a, b) => a - b)[nearest - 1] + 1.5;
    const far = neighboursIn(view, mover).find((name) => metresTo(name) > farthestM);
    return far && `Phone ${mover} has moved, and is still linked with ${far}.`;
  },

  "each phone's screen agrees with the room"({ atRest: { view, screens }, lastScreens, script }) {
    for (const { name, setup, activity, status } of screens) {
      const shows = (what) => `Phone ${name} shows ${what}.`;
      if ((setup.step === 'ready') !== (status === 'ready'))
        return shows(`"${setup.step}", but is ${status}`);
      const state = view.states[name] ?? 'away';
      const shown = activity.kind === 'running' ? activity.report?.state : 'away';
      if (shown !== state && script.request.algorithm !== 'luby')
        return shows(`"${shown}", but is ${state}`);
      if ((shown === 'away') !== (state === 'away'))
        return shows(`"${activity.kind}", but is ${state}`);
      const listed = activity.neighbours?.map((neighbour) => neighbour.name).sort();
      if (listed && listed.join() !== neighboursIn(view, name).sort().join()) {
        return shows(`the neighbours ${listed}, but has ${neighboursIn(view, name)}`);
      }
    }
    const behind = lastScreens.find(
      ({ activity }) => !['finished', 'waiting'].includes(activity.kind),
    );
    return behind && `Phone ${behind.name} shows "${behind.activity.kind}" after the run.`;
  },

  async 'the recording replays'({ run }) {
    async function* stored() {
      for (const record of run.records)
        yield runRecordSchema.parse(JSON.parse(JSON.stringify(record)));
    }
    const { mismatch, complete } = await replay(stored(), [ownAlgorithm, ...algorithms]);
    return mismatch ? JSON.stringify(mismatch) : !complete && 'It has no end.';
  },
};
