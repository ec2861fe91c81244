import { LIMITS } from '../../shared/limits.ts';
import type { Device } from '../../shared/room/devices/device.ts';
import type { Survey } from '../../shared/room/survey/survey.ts';
import { version } from '../runtime/version.ts';

/** What was measured of each phone, for a bug report. It holds no audio, name or address. */
export class DeviceReport {
  readonly #survey: Survey;
  /** A phone that has left is kept, since one that failed is the likeliest to leave. */
  readonly #phones = new Map<Device, object>();

  constructor(survey: Survey) {
    this.#survey = survey;
    survey.lobby.on('device', (device) => this.#note(device));
    // The survey forgets a device as it leaves.
    survey.lobby.on('measured', (devices) => {
      for (const device of devices) this.#note(device);
    });
  }

  get content() {
    const { lobby } = this.#survey;
    for (const device of lobby.devices) this.#note(device);
    return {
      format: 'beeproom-device-report',
      version: 1,
      product: version,
      savedAt: new Date().toISOString(),
      ...lobby.sound,
      devices: [...this.#phones].map(([device, facts]) => ({ left: !lobby.has(device), ...facts })),
    };
  }

  #note(device: Device): void {
    if (device.bot) return;
    if (this.#phones.size >= 2 * LIMITS.nodes && !this.#phones.has(device)) return;
    const { status, health } = this.#survey.describe(device.nodes[0]!);
    const { responseDb, maxVolume, noiseDropDb } = device.selfTest ?? {};
    const measured = Object.entries({
      ...health,
      responseDb,
      overload: device.selfTest && { found: maxVolume !== undefined, maxVolume },
      noiseDropDb,
    }).filter(([, value]) => value !== undefined);
    const faults = [...device.faults];
    this.#phones.set(device, {
      ...this.#phones.get(device),
      status,
      ...Object.fromEntries(measured),
      faults,
    });
  }
}
