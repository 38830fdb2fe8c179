import type { Leaf } from "../choices/leaf.js";
import type { Source } from "../choices/source.js";
import { copyOf, type Choice, type Span } from "../choices/span.js";
import { tabulate, type Cell, type Table } from "./columns.js";
import { relationsAlone, relationsTo, type Relation } from "./relations.js";

/** A larger type's other fields are left to the edits, since the relations to check grow with the square. */
const MAX_COLUMNS = 24;
/** Now and then a column is left as it is, so that a relation that held only by chance is found out. */
const MEND_CHANCE = 0.85;
const MOST_AT_ONCE = 4;

const isLeaf = ({ span }: Cell): boolean => span.choice !== undefined;

/**
 * The relations that every accepted case has kept to, as Daikon infers a program's invariants. If each tree's `size`
 * has been its number of keys, a tree that gains a node gets its sizes set right before it is tried.
 */
export class Invariants {
  /** For each column, a cell of it and the relations that no case has broken. */
  private readonly columns = new Map<number, { sample: Cell; relations: Relation[] }>();

  private addColumns(table: Table): void {
    for (const [key, [sample]] of table) {
      if (this.columns.has(key) || this.columns.size >= MAX_COLUMNS) continue;
      const relations = isLeaf(sample) ? relationsAlone(typeof sample.span.choice !== "string") : [];
      for (const [otherKey, other] of this.columns) {
        if (isLeaf(sample)) relations.push(...relationsTo(sample, otherKey, other.sample));
        if (isLeaf(other.sample)) other.relations.push(...relationsTo(other.sample, key, sample));
      }
      this.columns.set(key, { sample, relations });
    }
  }

  /** Drops the relations that an accepted case breaks. */
  learn(root: Span, source: Source): void {
    const table = tabulate(root);
    this.addColumns(table);
    for (const [key, column] of this.columns) {
      const cells = table.get(key) ?? [];
      // Loosely, since a relation may give a number for a bigint.
      const isSame = (value: Choice, at: number): boolean => value == cells[at].span.choice;
      column.relations = column.relations.filter((relation) => relation(cells, table, source).every(isSame));
    }
  }

  /** `edited` with its leaves set so that it keeps to some of those that are left. */
  mend(edited: Span, source: Source): Span {
    const root = copyOf(edited);
    const table = tabulate(root);
    this.addColumns(table);
    const chosen = [...table].flatMap(([key, cells]) => {
      const relations = this.columns.get(key)?.relations ?? [];
      if (relations.length === 0 || !source.chance(MEND_CHANCE)) return [];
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
