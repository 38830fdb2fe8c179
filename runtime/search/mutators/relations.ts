/** The relations that a field may satisfy, such as being distinct, naming another record, or holding a total. */
import type { Leaf } from "../../choices/leaf.js";
import type { Source } from "../../choices/source.js";
import type { Choice } from "../../choices/span.js";
import type { Cell, Table } from "./columns.js";

/** Returns values for a column's cells that satisfy the relation. Cells that satisfy it already keep their values. */
export type Relation = (cells: readonly Cell[], table: Table, source: Source) => Choice[];

const choiceOf = ({ span }: Cell): Choice => span.choice as Choice;

/** A number's value, or the length of a string or a list. */
function amountOf({ span: { choice, children } }: Cell): number {
  return choice === undefined ? children.length : typeof choice === "string" ? choice.length : Number(choice);
}

/** Applies `repair` separately to the cells of each list, or of each argument, as `scope` says. */
function within(
  scope: "sequence" | "argument",
  repair: (cells: Cell[], source: Source) => Choice[],
): Relation {
  return (cells, _, source) => {
    const runs: Cell[][] = [];
    cells.forEach((cell, at) =>
      cell[scope] === cells[at - 1]?.[scope] ? runs[runs.length - 1].push(cell) : runs.push([cell]),
    );
    return runs.flatMap((run) => repair(run, source));
  };
}

function distinct(cells: Cell[], source: Source): Choice[] {
  const taken = new Set(cells.map(choiceOf));
  const used = new Set<Choice>();
  return cells.map((cell) => {
    const leaf = cell.span.strategy as Leaf<Choice>;
    let value = choiceOf(cell);
    for (let tried = 0; tried < 20 && (tried === 0 ? used : taken).has(value); tried++)
      value = leaf.nearest(leaf.nearby(value, source));
    taken.add(value);
    used.add(value);
    return value;
  });
}

const byValue = (a: Choice, b: Choice): number => (a < b ? -1 : Number(a > b));
const rising = (cells: Cell[]): Choice[] => cells.map(choiceOf).sort(byValue);
const strictlyRising = (cells: Cell[], source: Source): Choice[] => distinct(cells, source).sort(byValue);

/** The relations that need no other column. */
export function relationsAlone(isNumber: boolean): Relation[] {
  const counting = (first: number): Relation =>
    within("sequence", (cells) => cells.map((_, at) => first + at));
  const height =
    (leaf: number): Relation =>
    (cells) =>
      cells.map(({ owner }) => owner.height - 1 + leaf);
  return [
    within("argument", distinct),
    within("sequence", distinct),
    within("argument", strictlyRising),
    within("sequence", strictlyRising),
    within("sequence", rising),
    within("sequence", (cells) => rising(cells).reverse()),
    ...(isNumber ? [counting(0), counting(1), height(0), height(1)] : []),
  ];
}

/** Each value occurs in the column `other`, like a foreign key. With `isEarlier`, it occurs in an earlier object. */
function memberOf(other: number, isEarlier: boolean): Relation {
  return (cells, table, source) =>
    cells.map((cell) => {
      const keys = (table.get(other) ?? [])
        .filter(({ order }) => !isEarlier || order < cell.owner.from)
        .map(choiceOf);
      // With no keys to pick from, return NaN, which equals no cell's value.
      return keys.includes(choiceOf(cell)) ? choiceOf(cell) : (source.pick(keys) ?? NaN);
    });
}

/** Each value is an index below a bound from the column `other`: a list's or a string's length, or a number. */
function positionIn(other: number): Relation {
  return (cells, table, source) =>
    cells.map((cell) => {
      const bounds = table.get(other) ?? [];
      const bound = bounds.find(({ argument }) => argument === cell.argument) ?? bounds.at(0);
      const [position, size] = [amountOf(cell), bound ? amountOf(bound) : 0];
      return Number.isInteger(position) && position >= 0 && position < size
        ? position
        : size > 0
          ? source.below(size)
          : NaN;
    });
}

const sum = (amounts: number[]): number => amounts.reduce((total, amount) => total + amount, 0);
const AGGREGATES: ((amounts: number[]) => number | undefined)[] = [
  sum,
  ({ length }) => length,
  (amounts) => (amounts.length > 0 ? amounts.reduce((a, b) => Math.max(a, b)) : undefined),
  (amounts) => (amounts.length > 0 ? amounts.reduce((a, b) => Math.min(a, b)) : undefined),
];

/**
 * Each value is an aggregate, such as a sum, of the cells of `other`. Returns two relations: one over the cells in the
 * value's own object, and one over those in the enclosing object.
 */
function computed(other: number, aggregate: (cells: Cell[], table: Table) => number | undefined): Relation[] {
  return [false, true].map(
    (isAround): Relation =>
      (cells, table) =>
        cells.map((cell) => {
          const { from, to } = (isAround && cell.owner.owner) || cell.owner;
          const inside = (table.get(other) ?? []).filter(({ order }) => order >= from && order < to);
          return aggregate(inside, table) ?? choiceOf(cell);
        }),
  );
}

export function kindOf({ span }: Cell): string {
  return typeof span.choice === "bigint" ? "number" : typeof span.choice;
}

/** Each value is a sum of `first * second` over objects, as an order's total sums `price * quantity`. */
export function sumsOfProducts(first: number, second: number): Relation[] {
  return computed(first, (cells, table) => {
    const factors = new Map(table.get(second)?.map((cell) => [cell.owner, amountOf(cell)]));
    return sum(cells.map((cell) => amountOf(cell) * (factors.get(cell.owner) ?? 0)));
  });
}

/** The relations that the column of `own` might have to the column `other`. `sample` is any cell of `other`. */
export function relationsTo(own: Cell, other: number, sample: Cell): Relation[] {
  const keys = kindOf(own) === kindOf(sample) ? [memberOf(other, false), memberOf(other, true)] : [];
  if (kindOf(own) !== "number") return keys;
  return [
    ...keys,
    positionIn(other),
    ...AGGREGATES.flatMap((aggregate) => computed(other, (cells) => aggregate(cells.map(amountOf)))),
  ];
}
