import type { Position } from '../beeping/graph/scaling.ts';
import type { Medium, RunRequest } from '../beeping/records/run-settings.ts';
import type { RoomFacts } from '../protocol/room-view.ts';
import type { SensingRequest } from '../protocol/study-request.ts';
import { Refusal } from '../refusal.ts';
import { nodesOf } from './devices/device.ts';
import { Entrance } from './devices/entrance.ts';
import { Lobby } from './devices/lobby.ts';
import type { RoomPlatform } from './devices/platform.ts';
import type { RoomSettings } from './devices/settings.ts';
import type { Run } from './runs/run.ts';
import { Runs } from './runs/runs.ts';
import type { Audience } from './runs/scenarios.ts';
import type { LiveStudy } from './studies/live-study.ts';
import { Studies } from './studies/studies.ts';
import type { Calculate } from './survey/calculate.ts';
import { Survey } from './survey/survey.ts';

/**
 * One room, and all that its host can do with it. The server and the room model both run this.
 * A request that cannot be granted as things stand throws a Refusal.
 */
export class Room {
  readonly lobby: Lobby;
  readonly entrance: Entrance;
  readonly survey: Survey;
  readonly runs: Runs;
  readonly studies: Studies;

  constructor(platform: RoomPlatform & { calculate: Calculate }) {
    this.lobby = new Lobby(platform);
    this.entrance = new Entrance(this.lobby);
    this.survey = new Survey(this.lobby, platform.calculate);
    this.runs = new Runs(this.survey);
    this.studies = new Studies(this.survey);
  }

  /** The room as it is at the call, although the map takes a while to work out. */
  async facts(): Promise<RoomFacts> {
    const { lobby, survey } = this;
    return {
      ...lobby.settings,
      nearest: lobby.nearest,
      profiles: [...lobby.profiles.keys()],
      sound: lobby.sound.profile,
      algorithms: lobby.algorithms.own.map(
        ({ name, title, summary, assumes, bearsHalfDuplex, parameters, problem, source }) => ({
          name,
          title,
          summary,
          assumes,
          bearsHalfDuplex,
          parameters,
          problem: problem && { name: problem.name, title: problem.title, goal: problem.goal },
          hash: source.hash,
        }),
      ),
      nodes: lobby.nodes.map((node) => survey.describe(node)),
      crowd: nodesOf(this.entrance.crowd).length,
      rollCall: survey.state,
      sensing: this.studies.latest?.view,
      warning: this.runs.warning,
      measured: await survey.map(),
    };
  }

  configure(changes: Partial<RoomSettings>): void {
    if (changes.profile || changes.volume) this.#requireQuiet('Another sound');
    this.lobby.configure(changes);
  }

  callRoll(): Promise<void> {
    this.#requireQuiet('A roll call');
    return this.survey.call();
  }

  turnMap(degrees: number, mirror: boolean): void {
    this.survey.seating.turn(degrees, mirror);
    this.lobby.emit('change');
  }

  moveNode(name: string, position: Position): void {
    this.survey.seating.move(this.lobby.find(name), position);
    this.lobby.emit('change');
  }

  removeNode(name: string): void {
    this.lobby.remove(this.lobby.find(name).device, 'The host has removed this node.');
  }

  startRun(request: RunRequest): Run {
    this.studies.requireIdle('A run');
    return this.runs.start(request);
  }

  /** Those that a ready-made run on this medium would be fitted to. */
  audienceOn(medium: Medium): Audience {
    const { lobby } = this;
    return { nodeCount: nodesOf(lobby.readyFor(medium)).length, nearest: lobby.nearest };
  }

  startStudy(request: SensingRequest, volume?: number): LiveStudy {
    const run = this.runs.latest;
    if (run && !run.over) {
      throw new Refusal(409, 'A study needs the nodes to itself. Stop the run first.');
    }
    return this.studies.start(request, volume);
  }

  /** Ends a run or a study that is under way, with this error. */
  interrupt(cause: string): void {
    this.runs.latest?.stop(cause);
    this.studies.latest?.end('interrupted', cause);
  }

  close(cause: string): void {
    this.interrupt(cause);
    this.lobby.close();
  }

  #requireQuiet(what: string): void {
    this.studies.requireIdle(what);
    const run = this.runs.latest;
    if (!run?.bySound || run.over) return;
    throw new Refusal(409, `${what} would upset the acoustic run. Stop the run first.`);
  }
}
