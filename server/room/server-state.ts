import type { RoomView } from '../../shared/protocol/room-view.ts';
import { Calibrator } from './calibration/calibrator.ts';
import { DeviceReport } from './device-report.ts';
import type { HostAlgorithms } from './host-algorithms.ts';
import type { Keys } from './keys.ts';
import { Lobby } from './nodes/lobby.ts';
import { Runs } from './runs/runs.ts';
import { Studies } from './studies/studies.ts';

interface ServerSettings {
  dataFolder: string;
  keys: Keys;
  algorithms: HostAlgorithms;
  build: string;
  /** Where phones can reach the server, the likeliest first. */
  origins: string[];
  selfSigned: boolean;
}

/** All that one server holds. Routes and sockets are two ways in. */
export class ServerState {
  readonly lobby: Lobby;
  readonly calibrator: Calibrator;
  readonly runs: Runs;
  readonly studies: Studies;
  readonly keys: Keys;
  readonly build: string;
  readonly deviceReport: DeviceReport;
  origins: string[];
  readonly #selfSigned: boolean;

  constructor({ dataFolder, keys, algorithms, build, origins, selfSigned }: ServerSettings) {
    this.lobby = new Lobby(algorithms);
    this.calibrator = new Calibrator(this.lobby);
    this.deviceReport = new DeviceReport(this.calibrator);
    this.runs = new Runs(this.lobby, this.calibrator, dataFolder);
    this.studies = new Studies(this.calibrator, dataFolder);
    this.keys = keys;
    this.build = build;
    this.origins = origins;
    this.#selfSigned = selfSigned;
  }

  get view(): RoomView {
    const { code, pass } = this.keys;
    const { algorithms } = this.lobby;
    const { origin: chosen, ...settings } = this.lobby.settings;
    const origin = this.origins.find((one) => one === chosen) ?? this.origins[0]!;
    return {
      ...settings,
      code,
      joinUrl: `${origin}/${code}-${pass}`,
      origin,
      origins: this.origins,
      selfSigned: this.#selfSigned,
      profiles: [...this.lobby.profiles.keys()],
      sound: this.lobby.sound.profile,
      algorithms: algorithms.own.map(({ name, title, summary, assumes, parameters, source }) => ({
        name,
        title,
        summary,
        assumes,
        parameters,
        hash: source.hash,
      })),
      nodes: this.lobby.nodes.map((node) => this.calibrator.describe(node)),
      rollCall: this.calibrator.state,
      measured: this.calibrator.view,
      sensing: this.studies.latest?.view,
      warning: [this.runs.warning ?? [], algorithms.warnings].flat().join('\n') || undefined,
    };
  }

  close(): void {
    this.runs.latest?.stop('The server was stopped.');
    this.studies.latest?.end('interrupted', 'The server was stopped.');
    this.lobby.close();
  }
}
