import { newEntry } from '../formats/files/store.ts';
import type { Provenance } from '../hall/offline-hall.ts';
import { version } from '../runtime/version.ts';

export const provenance: Provenance = { product: version, newEntry };
