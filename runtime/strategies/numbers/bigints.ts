import { Distribution } from "../../choices/mixtures.js";
import { bigUpTo, bitLength, randomBits } from "../../choices/random.js";
import type { Source } from "../../choices/source.js";
import type { Grid } from "./grid.js";
import { Whole } from "./integers.js";
import { proposalsFor, type NumberDomain, type NumberProposals } from "./number-leaf.js";

const WORD_SIZES = [31n, 32n, 53n, 53n, 63n, 64n, 127n, 128n];
const NUDGES = [0n, 0n, 1n, -1n];

export class BigInts extends Whole<bigint> {
  private readonly edges: bigint[];
  private readonly last: bigint;
  private readonly bits: number;
  /** The same domain as numbers see it, which lets bigints share their proposals. */
  private readonly approximate: NumberDomain;
  private proposals: NumberProposals | undefined = undefined;

  constructor(grid: Grid) {
    super(grid, BigInt);
    this.edges = grid.edges();
    this.last = grid.count - 1n;
    this.bits = bitLength(this.last);
    const bits = Math.min(64, Math.max(bitLength(grid.min), bitLength(grid.max)));
    const [min, max, origin, step] = [grid.min, grid.max, grid.origin, grid.step].map(Number);
    this.approximate = { min, max, origin, step, bits };
  }

  override describe(): string {
    return super.describe().replace("an integer", "a bigint");
  }

  has(value: unknown): value is bigint {
    return typeof value === "bigint" && this.grid.has(value);
  }

  random(source: Source): bigint {
    const roll = source.random.next();
    if (roll >>> 16 < source.edgeChance) return (source.lastBigInt = source.edge(this.edges, roll));
    const way: Distribution = source.mood.ways[(roll >>> 2) & 31];
    const proposal = this.propose(source, way, roll);
    const value = proposal === undefined ? undefined : this.grid.down(proposal);
    const fits = this.has(value) && (way === Distribution.Repeat || !this.edges.includes(value));
    return (source.lastBigInt = fits ? value : this.flat(source));
  }

  protected flat(source: Source): bigint {
    return this.grid.at(bigUpTo(source.random, this.last, this.bits));
  }

  protected propose(source: Source, way: Distribution, roll: number): bigint | undefined {
    const { origin, step, min, max } = this.grid;
    const sign = origin === max || (roll & 128 && origin > min) ? -1n : 1n;
    const earlier = source.lastBigInt;
    const nudge = NUDGES[(roll >>> 8) & 3] * step;
    if (way === Distribution.Flat) return undefined;
    if (way === Distribution.Small) return origin + sign * step * BigInt(2 + source.below(11));
    if (way === Distribution.Scaled)
      return origin + sign * step * randomBits(source.random, 2 + source.below(this.bits));
    if (way === Distribution.Notable && roll & 0x400) return sign * (1n << source.pick(WORD_SIZES)) + nudge;
    if (way === Distribution.Literal) {
      const literal = source.literals?.offer(source, this, ({ bigints = [] }) =>
        bigints.filter((n) => n >= min - 1n && n <= max + 1n),
      );
      if (literal !== undefined && roll & 0xc00) return literal + nudge;
    } else if (way !== Distribution.Notable && way !== Distribution.Complement && earlier !== undefined) {
      if (way === Distribution.Repeat) return earlier;
      if (way === Distribution.Related)
        return (roll & 0xc00 ? earlier : min < 0n ? -earlier : max - earlier) + nudge;
      return earlier + (way === Distribution.Rising ? step : -step) * BigInt(1 + source.below(100));
    }
    this.proposals = proposalsFor(source, this.approximate, this.proposals);
    const number = Math.floor(
      this.proposals.propose(source, way, source.random.next(), source.random.next()),
    );
    return Number.isInteger(number) ? BigInt(number) : undefined;
  }
}
