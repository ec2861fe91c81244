import { LIMITS } from '../../shared/limits.ts';
import type { RoomNode } from '../../shared/room/devices/device.ts';
import type { Survey } from '../../shared/room/survey/survey.ts';
import { version } from '../runtime/version.ts';

/** What was measured of each phone, for a bug report. It holds no audio, name or address. */
export class DeviceReport {
  readonly #survey: Survey;
  /** A phone that has left is kept, since one that failed is the likeliest to leave. */
  readonly #phones = new Map<RoomNode, object>();

  constructor(survey: Survey) {
    this.#survey = survey;
    survey.lobby.on('node', (node) => this.#note(node));
    // The survey forgets a node as it leaves.
    survey.lobby.on('measured', (nodes) => {
      for (const node of nodes) this.#note(node);
    });
  }

  get content() {
    const { lobby } = this.#survey;
    for (const node of lobby.nodes) this.#note(node);
    return {
      format: 'beeproom-device-report',
      version: 1,
      product: version,
      savedAt: new Date().toISOString(),
      ...lobby.sound,
      devices: [...this.#phones].map(([node, facts]) => ({ left: !lobby.has(node), ...facts })),
    };
  }

  #note(node: RoomNode): void {
    if (node.bot || node !== node.lead) return;
    if (this.#phones.size >= 2 * LIMITS.nodes && !this.#phones.has(node)) return;
    const { status, health } = this.#survey.describe(node);
    const { responseDb, maxVolume, noiseDropDb } = node.selfTest ?? {};
    const measured = Object.entries({
      ...health,
      responseDb,
      overload: node.selfTest && { found: maxVolume !== undefined, maxVolume },
      noiseDropDb,
    }).filter(([, value]) => value !== undefined);
    const faults = [...node.faults];
    this.#phones.set(node, {
      ...this.#phones.get(node),
      status,
      ...Object.fromEntries(measured),
      faults,
    });
  }
}
