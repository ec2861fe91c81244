import type { Provenance } from '../../shared/room-model/offline-hall.ts';
import { newEntry } from '../formats/files/store.ts';
import { version } from '../runtime/version.ts';

export const provenance: Provenance = { product: version, newEntry };
