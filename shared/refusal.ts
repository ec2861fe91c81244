/** A well-formed request that the room cannot grant as things stand. */
export class Refusal extends Error {
  readonly status: number;

  constructor(status: 401 | 403 | 404 | 409 | 429, message: string) {
    super(message);
    this.status = status;
  }
}
