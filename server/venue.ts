import type { RoomView } from '../shared/protocol/room-view.ts';
import { RecordingStore } from './recordings/store.ts';
import { DeviceReport } from './room/device-report.ts';
import type { Keys } from './room/keys.ts';
import { Room } from './room/room.ts';
import { Survey } from './room/survey.ts';
import { Runs } from './runs/runs.ts';
import { Studies } from './sensing/studies.ts';

interface Premises {
  dataFolder: string;
  keys: Keys;
  build: string;
  /** Where phones can reach the server, the likeliest first. */
  origins: string[];
  selfSigned: boolean;
}

/** All that one server holds. Routes and sockets are two ways in. */
export class Venue {
  readonly room = new Room();
  readonly survey = new Survey(this.room);
  readonly store: RecordingStore;
  readonly runs: Runs;
  readonly studies: Studies;
  readonly keys: Keys;
  readonly build: string;
  readonly deviceReport = new DeviceReport(this.survey);
  origins: string[];
  readonly #selfSigned: boolean;

  constructor({ dataFolder, keys, build, origins, selfSigned }: Premises) {
    this.store = new RecordingStore(dataFolder);
    this.runs = new Runs(this.room, this.survey, this.store);
    this.studies = new Studies(this.survey, dataFolder);
    this.keys = keys;
    this.build = build;
    this.origins = origins;
    this.#selfSigned = selfSigned;
  }

  get view(): RoomView {
    const { code, pass } = this.keys;
    const { origin: chosen, ...settings } = this.room.settings;
    const origin = this.origins.find((one) => one === chosen) ?? this.origins[0]!;
    return {
      ...settings,
      code,
      joinUrl: `${origin}/${code}-${pass}`,
      origin,
      origins: this.origins,
      selfSigned: this.#selfSigned,
      profiles: [...this.room.profiles.keys()],
      sound: this.room.sound.profile,
      nodes: this.room.nodes.map((node) => this.survey.describe(node)),
      rollCall: this.survey.state,
      measured: this.survey.view,
      sensing: this.studies.latest?.view,
      warning: this.runs.warning,
    };
  }

  close(): void {
    this.runs.latest?.stop('The server was stopped.');
    this.studies.latest?.end('interrupted', 'The server was stopped.');
    this.room.close();
  }
}
