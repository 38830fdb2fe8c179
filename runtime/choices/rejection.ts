/** Thrown to abandon a case. It does not extend `Error`, because capturing a stack for each would be slow. */
export class Rejection {
  readonly #brand = true;

  /** Checks the private brand, since `instanceof` would throw for a revoked proxy. */
  static is(thrown: unknown): thrown is Rejection {
    return typeof thrown === "object" && thrown !== null && #brand in thrown;
  }

  constructor(
    /** The name of whatever rejected the case, such as "`assume`". */
    readonly reason: string,
    /** Usually an error, whose stack shows where the case was rejected. */
    readonly origin?: unknown,
  ) {}

  toString(): string {
    return `${this.reason} rejected a case outside a running property.`;
  }
}

/**
 * The rejection for a strategy whose callback, such as that of `map`, threw. There is no input to blame, so the search
 * ends with an error. The shrinker treats it like any other plan that makes no value.
 */
export class Breakdown extends Rejection {
  constructor(thrown: unknown) {
    super("A strategy that threw", thrown);
  }
}

export function asRejection(thrown: unknown): Rejection {
  return Rejection.is(thrown) ? thrown : new Breakdown(thrown);
}
