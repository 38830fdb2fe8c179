/** `SumTo`: draws the numbers of a list so that they add up to a total, each within its own bounds and step. */
import type { Source } from "../../choices/source.js";
import { FRESH } from "../../choices/span.js";
import { Wrapper, type BaseStrategy } from "../../choices/strategy.js";
import { fraction } from "../../propose/random.js";
import { MAX_SIZE } from "../../schema.js";
import { Unsatisfiable } from "../../values/arguments.js";
import { print } from "../../values/print.js";
import { pathTo, valueAt, type Total } from "../../strategies/collections/list-rules.js";
import { BigInts } from "../../strategies/numbers/bigints.js";
import { Floats } from "../../strategies/numbers/floats.js";
import { magnitude } from "../../strategies/numbers/grid.js";
import { Whole } from "../../strategies/numbers/integers.js";
import type { NumberLeaf } from "../../strategies/numbers/number-leaf.js";
import { Decimals } from "../../strategies/numbers/numbers.js";

/** A number or a bigint. It is typed as `number`, but the arithmetic below also works if every operand is a bigint. */
type Amount = number;

/** The greatest magnitude of an integer term, unless the total is greater. It keeps sums exact. */
const INTEGER_REACH = 2n ** 40n;
/** The same limit for float terms, which are multiples of `FLOAT_STEP` so that they add up exactly in any order. */
const FLOAT_REACH = 2 ** 20;
const FLOAT_STEP = 2 ** -16;

/** The values that one term may take, measured as its leaf's choices. For a decimal, that is a count of steps. */
interface Range {
  least: Amount;
  most: Amount;
  step: Amount;
}

interface Terms extends Range {
  leaf: NumberLeaf<Amount>;
  /** Convert a value to a choice, and back. The two differ only for decimals, whose choice is a count of steps. */
  toChoice(value: number | bigint): Amount;
  toValue(choice: Amount): unknown;
}

function floatTerms(leaf: Floats, total: number): Range {
  let step = FLOAT_STEP * Math.max(1, 2 ** Math.ceil(Math.log2(Math.abs(total) / FLOAT_REACH)));
  while (total % step !== 0) step /= 2;
  // If the total needs a finer step than `FLOAT_STEP`, only terms between zero and the total add up exactly.
  const reach = step < FLOAT_STEP ? 0 : FLOAT_REACH;
  const least = Math.ceil(Math.max(leaf.min, Math.min(-reach, total)) / step) * step + 0;
  const most = Math.floor(Math.min(leaf.max, Math.max(reach, total)) / step) * step + 0;
  return { least, most, step };
}

/**
 * Returns the range of an integer term. An end with no stated bound reaches to the ordinary limit or to the total,
 * whichever is further from zero.
 */
function wholeTerms({ grid, convert, ordinary }: Whole<Amount>, total: Amount): Range {
  const isBig = typeof convert(0n) === "bigint";
  const size = typeof total === "bigint" ? magnitude(total) : BigInt(Math.ceil(Math.abs(total) || 0));
  const end = (limit: number | undefined, own: bigint, sign: bigint): Amount => {
    const reach = Number.isFinite(limit)
      ? BigInt(Math.floor(Math.abs(limit as number)))
      : isBig
        ? magnitude(own)
        : INTEGER_REACH;
    return convert(grid.nearest(sign * (reach > size ? reach : size)));
  };
  return {
    least: end(ordinary?.min, grid.min, -1n),
    most: end(ordinary?.max, grid.max, 1n),
    step: convert(grid.step),
  };
}

function termsOf(strategy: BaseStrategy<unknown>, total: number | bigint): Terms | undefined {
  const decimals = strategy instanceof Decimals ? strategy : undefined;
  const own = decimals?.inner ?? strategy;
  if (!(own instanceof Floats || own instanceof Whole)) return undefined;
  const toChoice = (value: number | bigint): Amount => {
    if (decimals) return decimals.toCount(Number(value));
    const isWhole = typeof value === "bigint" || Number.isInteger(value);
    return own instanceof BigInts && isWhole ? (BigInt(value) as unknown as Amount) : Number(value);
  };
  const range = own instanceof Floats ? floatTerms(own, Number(total)) : wholeTerms(own, toChoice(total));
  // The total may need large terms, so this copy of the leaf treats no value as extreme.
  const leaf = Object.assign(Object.create(own) as NumberLeaf<Amount>, { ordinary: undefined });
  return { ...range, leaf, toChoice, toValue: decimals?.toValue ?? ((choice) => choice) };
}

/** One term of a sum. It draws a value as usual, then adjusts it so that the later terms can still reach the total. */
class Term extends Wrapper<unknown, unknown> {
  constructor(
    inner: BaseStrategy<unknown>,
    private readonly sum: Sum,
    private readonly terms: Terms,
  ) {
    super(inner);
  }

  generate(source: Source): unknown {
    const { leaf, toValue } = this.terms;
    const isFree = source.upcoming() === FRESH && !source.recording?.decider;
    const choice = this.sum.adjust(leaf.choose(source), isFree ? source : undefined);
    source.add(leaf, choice);
    return toValue(choice);
  }
}

export class Sum implements Total {
  private path: string[] | undefined = undefined;
  open: Total["open"] = undefined;
  private terms!: Terms;
  private total!: Amount;

  constructor(
    private readonly written: number | bigint,
    readonly field: string | undefined,
  ) {}

  /**
   * Wraps `strategy` as a term of this sum. Throws `Unsatisfiable` unless it is a range of numbers, and the same range
   * as the other terms have.
   */
  termOf(strategy: BaseStrategy<unknown>): BaseStrategy<unknown> {
    const terms = termsOf(strategy, this.written);
    const { least, most, step } = this.terms ?? terms ?? {};
    if (terms === undefined || terms.least !== least || terms.most !== most || terms.step !== step)
      throw new Unsatisfiable(
        `\`SumTo\` needs ${this.subject} to be a number, always from the same range`,
        "Give it one type such as `Int<0, 100>`, with no `null`, no `?` and no union of literals.",
      );
    [this.terms, this.total] = [terms, terms.toChoice(this.written)];
    return new Term(strategy, this, terms);
  }

  private get subject(): string {
    return this.field === undefined ? "each item" : `\`${this.field}\``;
  }

  describe(): string {
    const { least, most, toValue } = this.terms;
    return `${this.subject}, from ${print(toValue(least))} to ${print(toValue(most))}, adds up to ${print(this.written)}`;
  }

  private amount(count: number): Amount {
    return typeof this.terms.step === "bigint" ? (BigInt(count) as unknown as Amount) : count;
  }

  get sizes(): { min: number; max: number } {
    const [total, least, most] = [this.total, this.terms.least, this.terms.most].map(Number);
    const [far, near] = total < 0 ? [-least, -most] : [most, least];
    // Widens the range by one at each end, since these divisions round. `allows` does the exact check.
    const min = total === 0 ? 0 : far > 0 ? Math.ceil(Math.abs(total) / far) - 1 : Infinity;
    return { min, max: near > 0 ? Math.min(MAX_SIZE, Math.floor(Math.abs(total) / near) + 1) : Infinity };
  }

  allows(size: number): boolean {
    const { total, terms } = this;
    if (typeof total !== typeof terms.step || (size === 1 && !terms.leaf.has(total))) return false;
    const count = this.amount(size);
    return (
      count * terms.least <= total &&
      total <= count * terms.most &&
      (total - count * terms.least) % terms.step == 0
    );
  }

  start(): Amount {
    return this.total;
  }

  less(rest: Amount, item: unknown): Amount {
    return rest - this.terms.toChoice(valueAt(item, (this.path ??= pathTo(this.field))) as number);
  }

  /**
   * Returns `drawn`, or the nearest amount that lets the remaining terms reach the total. If `source` is given, an
   * amount that is out of range or takes too much of the total may be redrawn at random.
   */
  adjust(drawn: Amount, source: Source | undefined): Amount {
    if (this.open === undefined) return drawn;
    const { least, most, step, leaf } = this.terms;
    const { rest, left } = this.open;
    const others = this.amount(left - 1);
    const low = least > rest - others * most ? least : rest - others * most;
    const high = most < rest - others * least ? most : rest - others * least;
    // `fair` is twice an equal share of the amount left once each term has its minimum: 50, if four terms from 0 must
    // total 100. Without such a cap, the first terms would use up the total.
    const fair = Math.min(Number(high - low), (2 * Number(rest - this.amount(left) * least)) / left);
    const isLarge = !(drawn >= low && drawn <= high) || (Number(drawn - low) > fair && source?.coin());
    if (source && isLarge && source.profile.edgeChance < 1)
      drawn = low + this.amount(Math.floor(fraction(source) * (fair / Number(step) + 1))) * step;
    let amount = drawn >= high ? high : drawn > low ? drawn - ((drawn - low) % step) : low;
    if (leaf instanceof Floats) amount = Math.round(amount / step) * step + 0;
    // If the type excludes zero, this term must not be zero, and must not leave zero for the last term.
    const isAllowed = (one: Amount): boolean => leaf.has(one) && (left !== 2 || leaf.has(rest - one));
    if (isAllowed(amount)) return amount;
    const near = [1, -1, 2, -2].map((steps) => amount + this.amount(steps) * step);
    return near.find((one) => one >= low && one <= high && isAllowed(one)) ?? amount;
  }

  holds(rest: Amount, items: readonly unknown[]): boolean {
    const zero = this.amount(0);
    return rest == 0 && (items.length === 0 || this.terms.leaf.has(zero - this.less(zero, items.at(-1))));
  }
}
