import { LIMITS } from '../../shared/limits.ts';
import { tenths } from '../../shared/numbers.ts';
import type { Device } from '../../shared/room/devices/device.ts';
import type { Survey } from '../../shared/room/survey/survey.ts';
import { DEVICE_REPORT } from '../formats/device-report.ts';
import { version } from '../runtime/version.ts';

/** What was measured of each phone and what the room made of it, for a bug report. It holds no audio, name or address. */
export class DeviceReport {
  readonly #survey: Survey;
  /** A phone that has left is kept, since one that failed is the likeliest to leave. */
  readonly #phones = new Map<Device, object>();

  constructor(survey: Survey) {
    this.#survey = survey;
    survey.lobby.on('device', (device) => this.#note(device));
    survey.lobby.on('measured', (devices) => {
      for (const device of devices) this.#note(device);
    });
  }

  get content() {
    const { lobby } = this.#survey;
    for (const device of lobby.devices) this.#note(device);
    const numbers = new Map([...this.#phones.keys()].map((device, number) => [device, number]));
    const numbered = (devices: readonly Device[]) =>
      devices.flatMap((one) => numbers.get(one) ?? []);
    const { calls, log } = this.#survey;
    const firstMs = log.decisions[0]?.atMs ?? 0;
    return {
      ...DEVICE_REPORT,
      product: version,
      savedAt: new Date().toISOString(),
      ...lobby.sound,
      devices: [...this.#phones].map(([device, facts]) => ({ left: !lobby.has(device), ...facts })),
      calls: calls
        .filter(({ devices }) => devices.every((device) => numbers.has(device)))
        .map(({ devices, raw, short }) => ({
          devices: numbered(devices),
          newcomers: short?.newcomers,
          ...raw,
        })),
      decisions: log.decisions.map(({ atMs, what, devices, why }) => ({
        atS: tenths((atMs - firstMs) / 1000),
        what,
        devices: numbered(devices),
        why,
      })),
    };
  }

  #note(device: Device): void {
    if (device.bot) return;
    if (this.#phones.size >= 2 * LIMITS.nodes && !this.#phones.has(device)) return;
    const earlier = this.#phones.get(device);
    // The survey has forgotten one that has left.
    if (earlier && !this.#survey.lobby.has(device)) return;
    const { status, health, position, linkTrouble } = this.#survey.describe(device.nodes[0]!);
    const { responseDb, maxVolume, noiseDropDb } = device.selfTest ?? {};
    const measured = Object.entries({
      ...health,
      position,
      responseDb,
      overload: device.selfTest && { found: maxVolume !== undefined, maxVolume },
      noiseDropDb,
    }).filter(([, value]) => value !== undefined);
    const faults = [...device.faults];
    this.#phones.set(device, {
      ...earlier,
      status,
      linkTrouble,
      ...Object.fromEntries(measured),
      faults,
    });
  }
}
