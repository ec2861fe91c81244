import { randomInt, randomUUID } from 'node:crypto';
import type { RoomView } from '../../shared/protocol/room-view.ts';
import { Room } from '../../shared/room/room.ts';
import { processClock } from '../runtime/clock.ts';
import { version } from '../runtime/version.ts';
import { Archive } from './archive.ts';
import { DeviceReport } from './device-report.ts';
import type { HostAlgorithms } from './host-algorithms.ts';
import type { Keys } from './keys.ts';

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
  readonly room: Room;
  readonly archive: Archive;
  readonly algorithms: HostAlgorithms;
  readonly keys: Keys;
  readonly build: string;
  readonly deviceReport: DeviceReport;
  origins: string[];
  /** The one that the host wants in the QR code. */
  chosenOrigin?: string;
  readonly #selfSigned: boolean;

  constructor({ dataFolder, keys, algorithms, build, origins, selfSigned }: ServerSettings) {
    this.archive = new Archive(dataFolder);
    this.room = new Room({
      clock: processClock,
      store: this.archive,
      algorithms,
      product: version,
      build,
      drawSeed: () => randomInt(1e6),
      drawToken: randomUUID,
    });
    algorithms.on('change', () => this.room.lobby.offerAlgorithms());
    this.algorithms = algorithms;
    this.deviceReport = new DeviceReport(this.room.calibrator);
    this.keys = keys;
    this.build = build;
    this.origins = origins;
    this.#selfSigned = selfSigned;
  }

  async view(): Promise<RoomView> {
    const { code, pass } = this.keys;
    const origin = this.origins.find((one) => one === this.chosenOrigin) ?? this.origins[0]!;
    const warnings = [this.room.runs.warning ?? [], this.algorithms.warnings].flat();
    return {
      ...(await this.room.facts()),
      code,
      joinUrl: `${origin}/${code}-${pass}`,
      origin,
      origins: this.origins,
      selfSigned: this.#selfSigned,
      warning: warnings.join('\n') || undefined,
    };
  }

  close(): void {
    this.room.close('The server was stopped.');
    this.algorithms.close();
  }
}
