import { InputError, type Mistake } from './input-error.ts';

/** A well-formed request that the room cannot grant as things stand. */
export class Refusal extends Error {
  readonly status: 400 | 401 | 403 | 404 | 409 | 429;
  readonly mistake?: Mistake;

  constructor(status: Refusal['status'], message: string, mistake?: Mistake) {
    super(message);
    this.status = status;
    this.mistake = mistake;
  }
}

/** What HTTP would answer with a 4xx is bad input to a command, or to the library. */
export function refusalAsInputError<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw error instanceof Refusal ? new InputError(error.message) : error;
  }
}
