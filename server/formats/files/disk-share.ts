import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { sum } from '../../../shared/statistics.ts';

const MB = 1_000_000;
const NEARLY_FULL = 0.9;

/** How much the files of some folders may take together. */
export class DiskShare {
  readonly #folders: string[] = [];
  readonly #mostMb: number;
  #usedBytes = 0;

  constructor(mostMb = Infinity) {
    this.#mostMb = mostMb;
  }

  get warning(): string | undefined {
    if (this.#usedBytes < NEARLY_FULL * this.#mostMb * MB) return undefined;
    return `This room has used ${Math.round(this.#usedBytes / MB)} of its ${this.#mostMb} MB. Download and delete some past runs.`;
  }

  cover(folder: string): void {
    this.#folders.push(folder);
    this.recount();
  }

  /** Call it before so many bytes are written. Throws as a disk with a quota does. */
  take(bytes: number): void {
    if (this.#usedBytes + bytes > this.#mostMb * MB) {
      throw Object.assign(new Error('The share of the disk is used up.'), { code: 'EDQUOT' });
    }
    this.#usedBytes += bytes;
  }

  recount(): void {
    if (this.#mostMb === Infinity) return;
    const paths = this.#folders.flatMap((folder) =>
      readdirSync(folder).map((file) => join(folder, file)),
    );
    this.#usedBytes = sum(
      paths.map((path) => statSync(path, { throwIfNoEntry: false })?.size ?? 0),
    );
  }
}
