import type { RunSetting } from '../../beeping/model/planning.ts';
import type { RunRequest } from '../../beeping/records/run-settings.ts';
import { MAX_LANES, modeFor, signalPlan } from '../../sound/beep/signal-plan.ts';
import { type Device, nodesOf, type RoomNode } from '../devices/device.ts';
import type { RoomSettings } from '../devices/settings.ts';
import type { Roster } from '../roster/roster.ts';
import { tooSlow } from '../survey/links/slot-length.ts';
import type { Survey } from '../survey/survey.ts';
import { hasOwnSize, isOnLanes, takesStrangers } from './graph-choice.ts';
import type { Standing } from './next-step.ts';
import type { CallFacts, Calling } from './stage.ts';
import { type DeviceFacts, type Place, statusOf } from './status.ts';

/** A run, as far as it has got. Before its first slot it has no roster. */
export interface Scene {
  survey: Survey;
  request: RunRequest;
  setting: RunSetting;
  /** The room's, as they were when the run began. */
  settings: RoomSettings;
  roster?: Roster;
  calls?: Calling;
}

const NEVER_CALLED: CallFacts = { beingCalled: false, calls: 0, waitedMs: 0 };

/** Gathers the facts of each device in the room, and gives it its status. It changes nothing. */
export function standingsIn(scene: Scene): Standing[] {
  const { survey, request, calls } = scene;
  const places = new Map(survey.lobby.devices.map((one) => [one, placeOfDevice(one, scene)]));
  const factsOf = request.medium === 'acoustic' ? factsBySound(places, scene) : simulatedFacts;
  return [...places].map(([device, place]) => {
    const facts = { place, ...factsOf(device), ...(calls?.factsOf(device) ?? NEVER_CALLED) };
    const status = statusOf(facts);
    const obstacle = status.is === 'measured' ? obstacleTo(device, scene) : undefined;
    return { ...facts, device, status, obstacle };
  });
}

/** A chosen graph has no place for a stranger, but keeps that of a node that has left. */
export function placeOf(node: RoomNode, scene: Scene): Place {
  const { request, roster } = scene;
  if (!roster) return 'open';
  const entry = roster.entryOf(node);
  if (entry?.plan) return 'playing';
  if (entry?.crashed) return 'crashed';
  if (entry?.broken) return 'algorithm-failed';
  if (!entry && !takesStrangers(request) && !roster.entryLeftBy(node.name)) return 'no-place';
  return placeAt(roster.indicesFor([node]).get(node) ?? 0, scene);
}

/** Whether a life could begin at this index of the roster. */
export function placeAt(index: number, { request, setting, roster }: Scene): Place {
  if (index >= MAX_LANES && isOnLanes(request, setting)) return 'no-place';
  return roster!.takesLatecomerAt(index) ? 'open' : 'no-latecomers';
}

/** Of several nodes, one that could enter comes first, and then one that plays. */
function placeOfDevice({ nodes }: Device, scene: Scene): Place {
  const places = nodes.map((node) => placeOf(node, scene));
  return (['open', 'playing'] as const).find((place) => places.includes(place)) ?? places[0]!;
}

function obstacleTo(device: Device, scene: Scene): Standing['obstacle'] {
  const { roster, calls } = scene;
  if (!roster) return undefined;
  const entering = device.nodes.filter((node) => placeOf(node, scene) === 'open');
  const [index] = roster.indicesFor(entering).values();
  return index === undefined ? 'namesake' : calls?.obstacleTo(device, index);
}

type MediumFacts = Omit<DeviceFacts, 'place' | keyof CallFacts>;

function simulatedFacts(device: Device): MediumFacts {
  const contact = device.outOfTouch ? 'gone' : 'in-touch';
  return { contact, ready: device.canSimulate, measured: true, tooSlow: false, halfDuplex: false };
}

function factsBySound(places: ReadonlyMap<Device, Place>, scene: Scene) {
  const { survey, request, setting, settings, roster } = scene;
  const { clock } = survey.lobby;
  const slow = slowDevices(scene);
  const faintWatch =
    takesStrangers(request) && (request.graph !== undefined || settings.reach === 1);
  const troubleOf = (device: Device) =>
    faintWatch && survey.knows(device) ? survey.troubleOf(device) : undefined;

  const players = [...places.keys()].filter((device) => places.get(device) === 'playing');
  const known = survey.measured.filter(
    (device) => places.get(device) === 'open' && !slow.has(device) && !troubleOf(device),
  );
  // Without a graph, nobody could say whether two that were never measured together are neighbours.
  const measured = new Set(request.graph === undefined ? survey.acquainted(known, players) : known);
  const mustHearWhileBeeping = roster?.senderDetection && !setting.algorithm.bearsHalfDuplex;
  // An algorithm that takes no latecomers keeps its links, and so its nodes.
  const keepsPlayers = !roster?.takesLatecomerAt(0);

  return (device: Device): MediumFacts => {
    const plays = places.get(device) === 'playing';
    const isNew = !device.nodes.some((node) => roster?.entryOf(node));
    const away = device.isOverdue(clock.nowMs()) ? 'gone' : 'stalled';
    return {
      contact: device.outOfTouch ? away : 'in-touch',
      ready: !device.withoutAudio,
      measured: measured.has(device),
      // A player does not become too slow by the arrival of quicker ones.
      tooSlow: slow.has(device) && (!plays || survey.hasSlowed(device)),
      linkTrouble: plays && keepsPlayers ? undefined : troubleOf(device),
      halfDuplex: Boolean(mustHearWhileBeeping) && isNew && survey.of(device)?.duplex === false,
    };
  };
}

/** A graph of a given size needs its nodes, so it loses none unless the host has set a limit. */
function slowDevices({ survey, request, setting, settings }: Scene): Set<Device> {
  const { sound } = survey.lobby;
  const nodes = nodesOf(survey.measured);
  const slow = tooSlow(
    nodes.map(({ device }) => survey.of(device)!.turnAroundMs),
    signalPlan(sound.profile, modeFor(isOnLanes(request, setting), nodes.length), survey.stretchDb),
    settings.maxSlotMs ?? (hasOwnSize(request.graph) ? Infinity : null),
  );
  return new Set(nodes.filter((_, at) => slow[at]).map(({ device }) => device));
}
