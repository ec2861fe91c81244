import { EventEmitter } from 'eventemitter3';
import type { RunRequest } from '../../beeping/records/run-settings.ts';
import { tell } from '../devices/device.ts';
import type { Lobby } from '../devices/lobby.ts';
import type { Survey } from '../survey/survey.ts';
import { Run, type RunEvents } from './run.ts';

/** The room's runs: one at a time, each written to the store. */
export class Runs extends EventEmitter<RunEvents> {
  latest?: Run;
  /** Set while the latest run is going unrecorded. */
  warning?: string;
  readonly #lobby: Lobby;
  readonly #survey: Survey;

  constructor(survey: Survey) {
    super();
    const { lobby } = survey;
    this.#lobby = lobby;
    this.#survey = survey;
    lobby.inRun = () => (this.latest?.over === false ? this.latest.nodes : []);
    lobby.on('device', ({ nodes }) => {
      for (const node of nodes) this.latest?.nodeChanged(node);
    });
    lobby.on('reports', (node, message) => this.latest?.reported(node, message));
    lobby.on('briefed', (node, message) => this.latest?.confirmed(node, message));
    lobby.on('algorithmFault', (node, fault) => this.latest?.algorithmFailed(node, fault));
    lobby.on('connect', ({ nodes }) => {
      for (const node of nodes) {
        if (this.latest) this.latest.brief(node);
        else tell(node, 'run', null);
      }
    });
  }

  /** Stops the run before, unless this one is refused. */
  start(request: RunRequest): Run {
    const run = new Run(this.#survey, request);
    this.latest?.stop();
    this.latest = run;
    this.warning = undefined;
    const write = this.#lobby.platform.store.runWriter(run.phase.id, (cause) => {
      this.warning = `${cause}. The run goes on, but the rest of it is not recorded.`;
      this.#lobby.emit('change');
    });
    run.on('record', write).on('record', (record) => this.emit('record', record));
    run.on('news', (record) => this.emit('news', record));
    run.on('phase', (phase) => this.emit('phase', phase));
    this.emit('phase', run.phase);
    void run.execute();
    return run;
  }
}
