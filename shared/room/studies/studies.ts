import type { SensingRequest } from '../../protocol/study-request.ts';
import { Refusal } from '../../refusal.ts';
import type { Survey } from '../survey/survey.ts';
import { LiveStudy } from './live-study.ts';

/** The room's carrier-sensing studies: one at a time, each written to the store. */
export class Studies {
  latest?: LiveStudy;
  readonly #survey: Survey;

  constructor(survey: Survey) {
    this.#survey = survey;
  }

  requireIdle(what: string): void {
    if (!this.latest || this.latest.sensing.end) return;
    throw new Refusal(409, `${what} would upset the carrier-sensing study. Stop the study first.`);
  }

  /** `volume` is that of the study's own beeps. Its roll calls are always at the room's. */
  start(request: SensingRequest, volume?: number): LiveStudy {
    this.requireIdle('A second study');
    const study = new LiveStudy(this.#survey, request, volume);
    this.latest = study;
    void study.execute();
    this.#survey.lobby.emit('change');
    return study;
  }
}
