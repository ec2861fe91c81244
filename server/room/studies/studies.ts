import type { SensingView } from '../../../shared/protocol/sensing-view.ts';
import type { Sensing } from '../../../shared/protocol/study-record.ts';
import type { SensingRequest } from '../../../shared/protocol/study-request.ts';
import { Refusal } from '../../../shared/refusal.ts';
import { newId, Store } from '../../formats/files/store.ts';
import { readSensing } from '../../formats/studies/read.ts';
import type { Calibrator } from '../calibration/calibrator.ts';
import { LiveStudy, viewOf } from './live-study.ts';

/** The room's carrier-sensing studies: one at a time, with the earlier ones in the data folder. */
export class Studies {
  latest?: LiveStudy;
  readonly store: Store<SensingView>;
  readonly #calibrator: Calibrator;

  constructor(calibrator: Calibrator, dataFolder: string) {
    this.#calibrator = calibrator;
    this.store = new Store<SensingView>(dataFolder, {
      folder: 'sensing',
      unknown: (id) => `No study has the id "${id}". GET /sensing lists them.`,
      read: async (id, path) => viewOf(id, await readSensing(path)),
      damaged: (id, error) => ({
        id,
        status: 'interrupted',
        error,
        doneSlots: 0,
        slots: 0,
        remainingS: 0,
      }),
    });
  }

  requireIdle(what: string): void {
    if (!this.latest || this.latest.sensing.end) return;
    throw new Refusal(409, `${what} would upset the carrier-sensing study. Stop the study first.`);
  }

  start(request: SensingRequest): SensingView {
    this.requireIdle('A second study');
    const study = new LiveStudy(newId(), this.#calibrator, request);
    this.latest = study;
    void study.execute(this.store);
    this.#calibrator.lobby.emit('change');
    return study.view;
  }

  async open(id: string): Promise<Sensing> {
    return this.latest?.id === id ? this.latest.sensing : readSensing(this.store.pathOf(id));
  }

  async view(id: string): Promise<SensingView> {
    return this.latest?.id === id ? this.latest.view : viewOf(id, await this.open(id));
  }

  list(): Promise<SensingView[]> {
    return this.store.list(this.latest?.view);
  }
}
