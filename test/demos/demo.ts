import { InputError } from '../../shared/input-error.ts';
import { Refusal } from '../../shared/refusal.ts';
import { openHall } from '../support/quick-hall.ts';
import { CHECKS } from './checks.ts';
import { drawScript, ownAlgorithm, type Script } from './script.ts';
import { witness } from './witness.ts';

/** A phone may be out of touch for 33 s before it is given up, and then wait 30 s for a hold. */
const SETTLES_WITHIN_S = 120;
const CALM_SLOTS = 6;

export interface Failure {
  seed: number;
  check: string;
  cause: string;
}

/** The host cannot know beforehand whether the room will grant an action. */
function attempt(action: () => void): void {
  try {
    action();
  } catch (error) {
    if (!(error instanceof Refusal || error instanceof InputError)) throw error;
  }
}

async function act({ kind, atS, forS, device }: Script['actions'][number], hall, run, seen) {
  const wait = (seconds) => hall.time.until(hall.time.nowS + seconds);
  const tell = (action, details = {}) => attempt(() => run.act({ action, ...details }));
  const node = String(device);
  await wait(atS);
  if (kind === 'pause') {
    tell('pause');
    await wait(forS / 2);
    tell('step');
    await wait(forS / 2);
    tell('resume');
  } else if (kind === 'pace') {
    tell('pace', { slotMs: Math.round(run.phase.slotMs * (0.5 + forS / 10)) });
  } else if (kind === 'crash') {
    // The name of a phone that is absent could mean the graph's vertex of that name.
    if (!hall.room.lobby.nodes.some(({ name }) => name === node)) return;
    seen.disturbed.add(device);
    tell('crash', { node });
    await wait(forS);
    if (forS < 10) tell('revive', { node });
  } else if (kind === 'remove') {
    seen.disturbed.add(device);
    attempt(() => hall.room.removeNode(node));
  } else if (kind === 'audio-throws') {
    seen.disturbed.add(device);
    const audio = hall.phones[device].page?.audio;
    if (audio) audio.throwsOnce = true;
  } else if (kind === 'moved') {
    seen.marked.add(node);
    tell('moved', { node });
  } else seen.askForRollCall(() => tell('roll-call'));
}

/** Stalls are drawn into the holds on purpose, since chance would seldom put one at either end. */
function stallInHolds({ device, afterS, forS }: Script['stallInHold'], hall, run): void {
  let held = false;
  run.on('phase', (phase) => {
    if (phase.held && !held) {
      hall.time.at(hall.time.nowS + afterS, () => hall.have(device, 'stall', { forS }));
    }
    held = Boolean(phase.held);
  });
}

/** Plays the demo of one seed to its end, and gives what the checks need to know of it. */
export async function playDemo(seed: number) {
  const script = drawScript(seed);
  const hall = await openHall(script.description, { seed, algorithm: ownAlgorithm });
  const { time, room, phones } = hall;
  const seen = witness(hall, script);
  if (script.callsRollFirst) void room.callRoll();
  await hall.pass(script.callsRollFirst ? script.startsAfterS : 0);

  const run = hall.start(script.request);
  seen.follow(run);
  stallInHolds(script.stallInHold, hall, run);
  const actions = script.actions.map((action) => act(action, hall, run, seen));
  await time.run(Promise.all([run.eventsOver, ...actions]));

  // A move that nobody's levels betray is for the host to notice.
  const settlesByS = time.nowS + SETTLES_WITHIN_S;
  const untilOrDeadline = (holds) => hall.until(() => holds() || time.nowS > settlesByS, Infinity);
  if (script.mover !== undefined) {
    for (let tries = 0; tries < 3 && !seen.moverWasMeasured(); tries++) {
      await untilOrDeadline(() => run.phase.status === 'running' && !run.phase.held);
      seen.marked.add(String(script.mover));
      attempt(() => run.act({ action: 'moved', node: String(script.mover) }));
      const byS = time.nowS + 25;
      await untilOrDeadline(() => seen.moverWasMeasured() || time.nowS > byS);
    }
  }

  // Latecomers enter only a run that is stable, and an algorithm that halts may never be.
  const mustSettle = script.request.algorithm !== 'luby';
  let calmSlot = Infinity;
  let settled = false;
  run.on('news', (record) => {
    if (record.type === 'graph' || record.type === 'node') calmSlot = Infinity;
    if (record.type !== 'slot') return;
    const { stableAtSlot, complete } = record.verdict;
    const moving = phones.some(({ busy }) => busy) || run.phase.latecomers || run.phase.held;
    const calm =
      !moving && (stableAtSlot !== null || !mustSettle) && seen.nobodyIsMissed(record, run);
    calmSlot = calm ? Math.min(calmSlot, record.slot) : Infinity;
    const inStep = complete && seen.allInTouch() && !seen.callJustEnded(run.phase.slotMs);
    settled = inStep && record.slot >= calmSlot + CALM_SLOTS;
  });
  await untilOrDeadline(() => settled || run.over);
  const atRest = {
    settled,
    busy: phones.find(({ busy }) => busy),
    view: run.view,
    screens: seen.screens(),
  };

  run.stop();
  await hall.pass(1);
  await hall.until(seen.allInTouch);
  await hall.pass(1);
  return { script, hall, run, seen, atRest, lastScreens: seen.screens() };
}

export type Demo = Awaited<ReturnType<typeof playDemo>>;

/** The first check that this seed's demo fails, if any. */
export async function checkDemo(seed: number): Promise<Failure | undefined> {
  let demo: Demo;
  try {
    demo = await playDemo(seed);
  } catch (error) {
    return { seed, check: 'nothing throws', cause: error.stack };
  }
  for (const [check, findFault] of Object.entries(CHECKS)) {
    const cause = await findFault(demo);
    if (cause) return { seed, check, cause };
  }
  return undefined;
}

export function describeFailure({ seed, check, cause }: Failure): string {
  return `Demo ${seed} fails "${check}": ${cause}\nRepeat it with: npm run demos -- --seed ${seed}`;
}
