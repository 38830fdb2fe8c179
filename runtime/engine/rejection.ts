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
