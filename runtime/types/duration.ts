export const MAX_SECS = 2n ** 64n - 1n;
const NANOS_PER_SEC = 1_000_000_000n;
const MAX_NANOS = (MAX_SECS + 1n) * NANOS_PER_SEC - 1n;

function whole(value: number | bigint, name: string): bigint {
  if ((typeof value === "bigint" || Number.isInteger(value)) && value >= 0) return BigInt(value);
  throw new RangeError(`A Duration's ${name} must be a whole number of 0 or more, not ${String(value)}.`);
}

function checked(nanos: bigint): Duration | undefined {
  return nanos >= 0n && nanos <= MAX_NANOS ? new Duration(0n, nanos) : undefined;
}

/** Rounds `amount`, in units of `unit` nanoseconds, to the nearest nanosecond. */
function fromUnits(amount: number | bigint, unit: bigint): Duration {
  if (typeof amount === "bigint") return new Duration(0n, whole(amount, "length") * unit);
  if (!(amount >= 0 && amount < Infinity)) {
    throw new RangeError(`A Duration's length must be finite and 0 or more, not ${amount}.`);
  }
  return new Duration(
    0n,
    BigInt(Math.floor(amount)) * unit + BigInt(Math.round((amount % 1) * Number(unit))),
  );
}

/** A span of time from zero to 2^64 - 1 seconds and 999,999,999 nanoseconds. Shrinks toward zero. */
export class Duration {
  static readonly ZERO: Duration = new Duration(0n);
  static readonly MAX: Duration = new Duration(MAX_SECS, 999_999_999);

  readonly secs: bigint;
  /** Below 10^9. */
  readonly nanos: number;

  /** Carries excess nanoseconds into the seconds, and throws `RangeError` if they overflow. */
  constructor(secs: bigint | number, nanos: number | bigint = 0) {
    const total = whole(secs, "seconds") * NANOS_PER_SEC + whole(nanos, "nanoseconds");
    if (total > MAX_NANOS) throw new RangeError(`A Duration holds at most ${MAX_SECS} seconds.`);
    this.secs = total / NANOS_PER_SEC;
    this.nanos = Number(total % NANOS_PER_SEC);
  }

  static fromSecs(secs: number | bigint): Duration {
    return fromUnits(secs, NANOS_PER_SEC);
  }

  static fromMillis(millis: number | bigint): Duration {
    return fromUnits(millis, 1_000_000n);
  }

  static fromMicros(micros: number | bigint): Duration {
    return fromUnits(micros, 1000n);
  }

  static fromNanos(nanos: number | bigint): Duration {
    return fromUnits(nanos, 1n);
  }

  /** Seconds with their fraction, as exactly as a number holds them. */
  toSecs(): number {
    return Number(this.secs) + this.nanos / 1e9;
  }

  /** Milliseconds with their fraction, as timers and `Date` take them. */
  toMillis(): number {
    return Number(this.secs) * 1000 + this.nanos / 1e6;
  }

  /** The exact total in nanoseconds. */
  toNanos(): bigint {
    return this.secs * NANOS_PER_SEC + BigInt(this.nanos);
  }

  isZero(): boolean {
    return this.toNanos() === 0n;
  }

  /** Returns -1 if this duration is shorter than `other`, 0 if they are equal, and 1 if it is longer. */
  compare(other: Duration): number {
    return Math.sign(Number(this.toNanos() - other.toNanos()));
  }

  equals(other: Duration): boolean {
    return this.compare(other) === 0;
  }

  /** `undefined` on overflow. */
  checkedAdd(other: Duration): Duration | undefined {
    return checked(this.toNanos() + other.toNanos());
  }

  /** `undefined` if `other` is longer. */
  checkedSub(other: Duration): Duration | undefined {
    return checked(this.toNanos() - other.toNanos());
  }

  /** `undefined` on overflow. */
  checkedMul(factor: number | bigint): Duration | undefined {
    return checked(this.toNanos() * whole(factor, "factor"));
  }

  /** Rounds down. `undefined` for a divisor of zero. */
  checkedDiv(divisor: number | bigint): Duration | undefined {
    const by = whole(divisor, "divisor");
    return by === 0n ? undefined : checked(this.toNanos() / by);
  }

  saturatingAdd(other: Duration): Duration {
    return this.checkedAdd(other) ?? Duration.MAX;
  }

  saturatingSub(other: Duration): Duration {
    return this.checkedSub(other) ?? Duration.ZERO;
  }

  /** Nanoseconds, so that `<` and `>` compare durations. */
  valueOf(): bigint {
    return this.toNanos();
  }

  /** Exact seconds, such as `1.5s`. */
  toString(): string {
    const fraction = `.${String(this.nanos).padStart(9, "0")}`.replace(/\.?0*$/, "");
    return `${this.secs}${fraction}s`;
  }

  toJSON(): { secs: string; nanos: number } {
    return { secs: String(this.secs), nanos: this.nanos };
  }
}
