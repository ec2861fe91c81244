import { InputError } from '../../input-error.ts';

/** Refuses what a later release wrote. `subject` begins the message. */
export function requireKnownVersion(subject: string, version: number, newest: number): void {
  if (version <= newest) return;
  throw new InputError(
    `${subject} has format version ${version}, and this beeproom reads up to ${newest}. Update beeproom.`,
  );
}
