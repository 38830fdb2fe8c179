import type { Leaf } from "../../choices/leaf.js";
import { Source } from "../../choices/source.js";
import { copyOf, type Choice, type Span } from "../../choices/span.js";
import type { Fields } from "../fields.js";
import { tabulate, type Cell, type Table } from "./columns.js";
import { kindOf, relationsAlone, relationsTo, sumsOfProducts, type Relation } from "./relations.js";

/** The most columns (fields) to track, since each pair adds relations. Other columns are mutated but not repaired. */
const MAX_COLUMNS = 24;
/** The chance of repairing a column. Skipping some lets a case disprove a relation that held only by chance. */
const REPAIR_CHANCE = 0.85;
const MOST_AT_ONCE = 4;
/** The most numeric fields of one object that are tried as factors in `sumsOfProducts`. */
const MOST_FACTORS = 6;

const isLeaf = ({ span }: Cell): boolean => span.choice !== undefined;

/**
 * Infers the relations that hold in every accepted case, as Daikon infers a program's invariants. If a tree's `size`
 * has always equalled its number of keys, `repair` updates `size` in a mutant that gains a node.
 */
export class Invariants {
  /** Maps each column's id to a sample cell and the relations that no accepted case has broken. */
  private readonly columns = new Map<number, { sample: Cell; relations: Relation[] }>();

  /** The pairs of numeric columns that belong to one object. */
  private readonly pairs: [number, number][] = [];
  /** Supplies the random values that relations draw while `learn` checks them. */
  private readonly source = Source.fresh(0, 0, 0);

  constructor(private readonly fields: Fields) {}

  private addColumns(table: Table): void {
    for (const [key, [sample]] of table) {
      if (this.columns.has(key) || this.columns.size >= MAX_COLUMNS) continue;
      const relations = isLeaf(sample) ? relationsAlone(typeof sample.span.choice !== "string") : [];
      for (const [otherKey, other] of this.columns) {
        if (isLeaf(sample)) relations.push(...relationsTo(sample, otherKey, other.sample));
        if (isLeaf(other.sample)) other.relations.push(...relationsTo(other.sample, key, sample));
      }
      if (kindOf(sample) === "number") this.addProducts(key, sample, relations);
      this.columns.set(key, { sample, relations });
    }
  }

  /** Adds the relations `total = sum of a * b` in which a new numeric column is `total`, or is one of the factors. */
  private addProducts(key: number, sample: Cell, relations: Relation[]): void {
    for (const pair of this.pairs) relations.push(...sumsOfProducts(...pair));
    const numbers = [...this.columns].filter(([, other]) => kindOf(other.sample) === "number");
    const siblings = numbers.filter(([, other]) => other.sample.owner.strategy === sample.owner.strategy);
    for (const [sibling] of siblings.length < MOST_FACTORS ? siblings : []) {
      this.pairs.push([sibling, key]);
      for (const [total, column] of numbers)
        if (total !== sibling) column.relations.push(...sumsOfProducts(sibling, key));
    }
  }

  /** Drops the relations that an accepted case breaks. */
  learn(root: Span): void {
    const { source } = this;
    const table = tabulate(root, this.fields);
    this.addColumns(table);
    for (const [key, column] of this.columns) {
      const cells = table.get(key) ?? [];
      // Compare with `==`, since a relation may return a number for a bigint.
      const isSame = (value: Choice, at: number): boolean => value == cells[at].span.choice;
      column.relations = column.relations.filter((relation) => relation(cells, table, source).every(isSame));
    }
  }

  /** A copy of `mutant` whose leaves are changed to satisfy some of the remaining relations. */
  repair(mutant: Span, source: Source): Span {
    const root = copyOf(mutant);
    const table = tabulate(root, this.fields);
    this.addColumns(table);
    const chosen = [...table].flatMap(([key, cells]) => {
      const relations = this.columns.get(key)?.relations ?? [];
      if (relations.length === 0 || !source.chance(REPAIR_CHANCE)) return [];
      // If many relations remain, as they do early on, most are false and they conflict, so apply only one.
      return (relations.length > MOST_AT_ONCE ? [source.pick(relations)] : relations).map((relation) => ({
        cells,
        relation,
      }));
    });
    // Apply the relations twice, since one column may depend on a later one.
    for (const { cells, relation } of [...chosen, ...chosen])
      relation(cells, table, source).forEach((value, at) => {
        const { span } = cells[at];
        // Skip NaN, which a relation returns when no value satisfies it.
        if (value === value) span.choice = (span.strategy as Leaf<Choice>).nearest(value);
      });
    return root;
  }
}
