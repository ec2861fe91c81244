import { algorithms as builtIn, findAmong } from '../../shared/beeping/algorithms/registry.ts';
import type { Algorithm } from '../../shared/beeping/model/algorithm.ts';
import { waitUntil } from '../../shared/clock/clock.ts';
import { InputError } from '../../shared/input-error.ts';
import type { RoomStore } from '../../shared/room/devices/platform.ts';
import { Hall, type HallDescription, type HallSetting } from './hall.ts';

/** What the caller knows, and a hall needs for the head of a recording. */
export interface Provenance extends Pick<RoomStore, 'newEntry'> {
  product: string;
}

type OfflineSetting = Omit<HallSetting, 'store' | 'algorithms' | 'product'> &
  Partial<Pick<RoomStore, 'studyWriter'>> & {
    provenance: Provenance;
    /** One that is not built in. */
    algorithm?: Algorithm;
  };

/** A hall with no server around it. Its runs' records are for whoever listens to its room. */
export function offlineHall(description: HallDescription, setting: OfflineSetting): Hall {
  const { provenance, algorithm, studyWriter = () => () => {}, ...rest } = setting;
  const all = algorithm ? [algorithm, ...builtIn] : builtIn;
  return new Hall(description, {
    ...rest,
    product: provenance.product,
    store: { newEntry: provenance.newEntry, runWriter: () => () => {}, studyWriter },
    algorithms: { all, own: [], find: (name) => findAmong(all, name) },
  });
}

/**
 * Has the phones join, and gives the time that their self-tests took. Some of `phones` may fail, as
 * real ones do. An ideal device that fails means that the room is not what its author intended.
 */
export async function gatherTested(hall: Hall, { deviceModel }: HallDescription): Promise<number> {
  const gathering = hall.gather();
  const steps = () => hall.phones.flatMap(({ page }) => page?.phone.setup.value.step ?? []);
  const isWaitingForClock = (step: string) => step === 'microphone' || step === 'clock';
  await waitUntil(
    hall.room.lobby.clock,
    () => !steps().every(isWaitingForClock) || steps().length === 0,
  );
  const fromS = hall.time.nowS;
  await gathering;

  const mayFail = deviceModel === 'phones' && hall.room.lobby.soundDevices.length > 0;
  for (const [device, { page }] of hall.phones.entries()) {
    const setup = page?.phone.setup.value;
    if (setup?.step !== 'failed' || mayFail) continue;
    throw new InputError(
      `Device ${device} failed its self-test (${setup.fault}). Raise the volume or lower the noise.`,
    );
  }
  return hall.time.nowS - fromS;
}
