/** Thrown to abandon a case. It is no `Error`, because capturing a stack for each would be slow. */
export class Rejection {
  constructor(
    /** What rejected, such as "`assume`". */
    readonly reason: string,
    /** Its stack shows where. */
    readonly origin?: unknown,
  ) {}

  toString(): string {
    return `${this.reason} rejected a case outside a running property.`;
  }
}

/**
 * A strategy's own function threw, so there is no input to blame. It ends a search with an error, while to the
 * shrinker it is one more plan that makes no value.
 */
export class Breakdown extends Rejection {
  constructor(thrown: unknown) {
    super("A strategy that threw", thrown);
  }
}

export function asRejection(thrown: unknown): Rejection {
  return thrown instanceof Rejection ? thrown : new Breakdown(thrown);
}
