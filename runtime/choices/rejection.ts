/** Thrown to abandon a case. It is no `Error`, because capturing a stack for each would be slow. */
export class Rejection {
  readonly #brand = true;

  /** `instanceof` would throw for a revoked proxy. */
  static is(thrown: unknown): thrown is Rejection {
    return typeof thrown === "object" && thrown !== null && #brand in thrown;
  }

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
  return Rejection.is(thrown) ? thrown : new Breakdown(thrown);
}
