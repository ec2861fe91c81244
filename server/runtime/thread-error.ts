import { InputError } from '../../shared/input-error.ts';

/** An error loses its class on the way out of a thread, but not its stack. */
export function rethrowFromThread(error: Error): never {
  throw error.stack?.startsWith(InputError.name) ? new InputError(error.message) : error;
}
