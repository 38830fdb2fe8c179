import { accepts, Misfit, type Fitting } from "../../choices/fitting.js";
import { drawInOrder, type Source } from "../../choices/source.js";
import type { Plan, Span } from "../../choices/span.js";
import { BaseStrategy } from "../../choices/strategy.js";
import { define, isPlainObject, ownKeys } from "../../values/made.js";
import { named, namesOf, positionsIn } from "../../values/names.js";
import { elidedKeys, pathStep } from "../../values/print.js";
import { ABSENT, Constant } from "./constant.js";

/** Losing a stored field counts as this many changes, so that a union prefers the arm that keeps it. */
const DROPPED = 100;

type Fields = readonly BaseStrategy<unknown>[];
type Drawable = Pick<BaseStrategy<unknown>, "generate">;
export type Assemble<T> = (fields: readonly Drawable[], source: Source, absent: typeof ABSENT) => T;

/** A fixed number of parts, drawn in order. */
export abstract class Product<T> extends BaseStrategy<T> {
  override isContainer = true;
  override isProduct = true;

  constructor(
    readonly fields: Fields,
    private readonly assemble: Assemble<T>,
  ) {
    super();
    this.inherit(fields.reduce((count, field) => count * field.count, 1));
  }

  /** Returns the path step to field `position`, such as `.id`, or `undefined` if the user cannot see the field. */
  abstract step(position: number): string | undefined;

  override parts(): Fields {
    return this.fields;
  }

  override leastCost(): number {
    return super.leastCost() + 1;
  }

  generate(source: Source): T {
    source.open(this);
    const order = source.ties?.orderOf(this);
    const value = this.assemble(order ? this.drawnIn(order, source) : this.fields, source, ABSENT);
    source.close();
    return value;
  }

  /** Draws the fields in `order`, and returns placeholders whose `generate` returns the values already drawn. */
  private drawnIn(order: readonly number[], source: Source): Drawable[] {
    const plans = this.fields.map(() => source.takePlan());
    return drawInOrder(this.fields, order, plans, source).map((value) => ({ generate: () => value }));
  }
}

function isOptional(field: BaseStrategy<unknown>): boolean {
  const [first] = field.parts();
  return first instanceof Constant && first.value === ABSENT;
}

/** The plan for a field that the value lacks: left out if it can be, and otherwise its simplest value. */
export function fitMissing(field: BaseStrategy<unknown>, fitting: Fitting): Plan {
  if (isOptional(field)) return field.fit(ABSENT, fitting);
  fitting.changes++;
  return undefined;
}

function drawAll<T>(fields: readonly Drawable[], source: Source): T {
  return fields.map((field) => field.generate(source)) as T;
}

export class Tuple<T extends unknown[] = unknown[]> extends Product<T> {
  /** `steps` replaces `[0]`, `[1]` and so on in error paths, for an internal tuple such as a `Map` entry. */
  constructor(
    fields: Fields,
    private readonly steps?: readonly string[],
    assemble: Assemble<T> = drawAll,
    /** The parameter names, if the tuple is a list of arguments. */
    override readonly names: readonly string[] | undefined = undefined,
  ) {
    super(fields, assemble);
  }

  step(position: number): string | undefined {
    return this.steps ? this.steps[position] : `[${position}]`;
  }

  stored(span: Span): unknown[] {
    return named(
      this.fields.map((field, position) => field.stored(span.children[position])),
      this.names,
    );
  }

  fit(value: unknown, fitting: Fitting): Plan {
    if (!Array.isArray(value)) throw new Misfit(value, "a tuple");
    const old = namesOf.get(value);
    const positions = old && this.names && positionsIn(old, this.names);
    let unused = value.length;
    const children = this.fields.map((field, position) => {
      const at = positions?.[position] ?? position;
      if (at < 0 || at >= value.length) return fitMissing(field, fitting);
      unused--;
      return fitting.at(this.step(position) ?? "", () => field.fit(value[at], fitting));
    });
    fitting.changes += unused * DROPPED;
    return { children };
  }
}

function objectOf(keys: readonly (string | symbol)[], valueAt: (position: number) => unknown): object {
  const object = {};
  for (let position = 0; position < keys.length; position++) {
    const value = valueAt(position);
    if (value !== ABSENT) define(object, keys[position], value);
  }
  return object;
}

/** Finds the own key of `value` that matches `key`. Symbols also match by description, which is all that is stored. */
export function matchKey(value: object, key: string | symbol): string | symbol | undefined {
  if (Object.hasOwn(value, key)) return key;
  return typeof key === "symbol"
    ? Object.getOwnPropertySymbols(value).find((own) => own.description === key.description)
    : undefined;
}

export class Struct<T extends object = object> extends Product<T> {
  constructor(
    readonly keys: readonly (string | symbol)[],
    fields: Fields,
    assemble: Assemble<T> = (drawn, source) =>
      objectOf(keys, (position) => drawn[position].generate(source)) as T,
  ) {
    super(fields, assemble);
    this.names = keys;
  }

  step(position: number): string {
    return pathStep(this.keys[position]);
  }

  stored(span: Span): object {
    const { keys, fields } = this;
    const object = objectOf(keys, (at) => fields[at].stored(span.children[at]));
    const free = span.shown ? keys.filter((_, at) => span.children[at].shown === "free") : [];
    if (free.length > 0) elidedKeys.set(object, free);
    return object;
  }

  fit(value: unknown, fitting: Fitting): Plan {
    if (!isPlainObject(value)) throw new Misfit(value, "a plain object");
    const children: Plan[] = [];
    let unused = ownKeys(value).length;
    // Fits constant fields (tags) first, so that the wrong arm of a union fails before its contents are read.
    for (const tags of [true, false]) {
      this.fields.forEach((field, position) => {
        if (field instanceof Constant !== tags) return;
        const key = matchKey(value, this.keys[position]);
        if (key !== undefined) unused--;
        // `{ note: undefined }` type-checks as `{ note?: string }` but is never generated, so it counts as left out.
        const isLeftOut =
          key === undefined ||
          (fitting.kind !== "stored" &&
            value[key] === undefined &&
            isOptional(field) &&
            !accepts(field, undefined));
        children[position] = isLeftOut
          ? fitMissing(field, fitting)
          : fitting.at(this.step(position), () => field.fit(value[key], fitting));
      });
    }
    fitting.changes += unused * DROPPED;
    return { children };
  }
}

const ARGUMENTS = new Tuple([]);

/** The root span of a case, whose children are its parameters and then its draws. */
export function rootOf(children: Span[]): Span {
  return { strategy: ARGUMENTS, choice: undefined, children, kept: undefined };
}
