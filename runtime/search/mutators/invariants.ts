import type { Leaf } from "../../choices/leaf.js";
import { Source } from "../../choices/source.js";
import { copyOf, type Choice, type Span } from "../../choices/span.js";
import type { Fields } from "../fields.js";
import { tabulate, type Cell, type Table } from "./columns.js";
import { kindOf, relationsAlone, relationsTo, sumsOfProducts, type Relation } from "./relations.js";

/** A larger type's other fields are left to the edits, since the relations to check grow with the square. */
const MAX_COLUMNS = 24;
/** Now and then a column is left as it is, so that a relation that held only by chance is found out. */
const REPAIR_CHANCE = 0.85;
const MOST_AT_ONCE = 4;
/** Products are looked for among so many numbers of one object. */
const MOST_FACTORS = 6;

const isLeaf = ({ span }: Cell): boolean => span.choice !== undefined;

/**
 * The relations that every accepted case has kept to, as Daikon infers a program's invariants. If each tree's `size`
 * has been its number of keys, a tree that gains a node gets its sizes set right before it is tried.
 */
export class Invariants {
  /** For each column, a cell of it and the relations that no case has broken. */
  private readonly columns = new Map<number, { sample: Cell; relations: Relation[] }>();

  /** The pairs of numeric columns that belong to one object. */
  private readonly pairs: [number, number][] = [];
  /** For the values that a relation makes up while it is checked. */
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

  /** A new numeric column may be the total of an earlier pair, or a factor in the total of an earlier column. */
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
      // Loosely, since a relation may give a number for a bigint.
      const isSame = (value: Choice, at: number): boolean => value == cells[at].span.choice;
      column.relations = column.relations.filter((relation) => relation(cells, table, source).every(isSame));
    }
  }

  /** `mutant` with its leaves set so that it keeps to some of the relations that are left. */
  repair(mutant: Span, source: Source): Span {
    const root = copyOf(mutant);
    const table = tabulate(root, this.fields);
    this.addColumns(table);
    const chosen = [...table].flatMap(([key, cells]) => {
      const relations = this.columns.get(key)?.relations ?? [];
      if (relations.length === 0 || !source.chance(REPAIR_CHANCE)) return [];
      // Early on many are left, most of them false and at odds with each other.
      return (relations.length > MOST_AT_ONCE ? [source.pick(relations)] : relations).map((relation) => ({
        cells,
        relation,
      }));
    });
    // Twice, since one column may rest on another that comes after it.
    for (const { cells, relation } of [...chosen, ...chosen])
      relation(cells, table, source).forEach((value, at) => {
        const { span } = cells[at];
        // A relation gives NaN where it has no answer.
        if (value === value) span.choice = (span.strategy as Leaf<Choice>).nearest(value);
      });
    return root;
  }
}
