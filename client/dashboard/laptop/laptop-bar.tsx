import { useRef } from 'preact/hooks';
import type { Setup } from '../../../shared/phone/screen.ts';
import { FAULTS } from '../../../shared/protocol/faults.ts';
import { MUTE_EXPERIMENT, SETUP_STEPS } from '../../node/views/sentences.ts';
import { saveDeviceReport } from '../state/commands.ts';
import { live, phase } from '../state/feed.ts';
import { page } from '../state/navigation.ts';
import { endLaptop, joinAndElect, laptop } from './laptop.ts';

/** Over so many slots, most of the beeps must have been missed. */
const UNHEARD = { slots: 3, share: 0.8 };

const NOT_HEARING =
  'The nodes do not hear each other, so each elects itself. The speaker is muted, headphones are in, or the system cancels its own sound. Undo that, and the surplus members resign.';

function troubleOf(setup: Setup): string | undefined {
  if (setup.step === 'failed') return `${FAULTS[setup.fault].what} ${FAULTS[setup.fault].remedy}`;
  if (setup.step === 'refused') return setup.message;
  return setup.step === 'away' ? 'The sound has stopped.' : undefined;
}

function beepsGoUnheard(): boolean {
  const slot = live.value?.calmSlot.value;
  if (!slot) return false;
  const [{ channel: before } = slot] = live.value!.timeline.upTo(slot, UNHEARD.slots + 1);
  const { missed, beepsToHear } = slot.channel;
  return missed - before.missed > UNHEARD.share * (beepsToHear - before.beepsToHear);
}

/** On every page, for as long as the dashboard carries nodes of its own. */
export function LaptopBar() {
  const { phone, spectrum } = laptop.value!;
  const setup = phone.setup.value;
  const trouble = troubleOf(setup);
  const sounding = phone.nodes.some(
    ({ activity: { value: doing } }) => doing.kind === 'running' && doing.medium === 'acoustic',
  );
  const hasResult = useRef(false);
  hasResult.current ||=
    trouble !== undefined || (sounding && live.value?.calmSlot.value?.verdict.valid === true);

  function status(): string {
    if (trouble) return trouble;
    if (setup.step in SETUP_STEPS)
      return `${SETUP_STEPS[setup.step as keyof typeof SETUP_STEPS]}. Turn the volume up.`;
    if (sounding) return beepsGoUnheard() ? NOT_HEARING : MUTE_EXPERIMENT;
    if (phase.value?.status === 'preparing')
      return 'Timing the way from the speaker to the microphone.';
    return `${phone.nodes.length} nodes are ready, on this laptop's speaker and microphone.`;
  }

  return (
    <section class="laptop" aria-label="This laptop">
      <div class="row">
        <span class="tag">This laptop</span>
        <p role="status" class={trouble && 'bad'}>
          {status()}
        </p>
        <div class="row end">
          {trouble && (
            <button type="button" class="primary" onClick={joinAndElect}>
              Try again
            </button>
          )}
          {hasResult.current && (
            <button type="button" onClick={saveDeviceReport}>
              Save a device report
            </button>
          )}
          <button type="button" onClick={endLaptop}>
            End
          </button>
        </div>
      </div>
      {sounding && page.value === 'Run' && spectrum()}
    </section>
  );
}
