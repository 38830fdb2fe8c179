/** The helpers that each library's reader uses to build our schemas. */
import {
  MAX_SIZE,
  type Format,
  type Pattern,
  type Primitive,
  type Range,
  type SchemaId,
  type Sized,
  type StringSchema,
} from "../../schema.js";
import { Unsatisfiable } from "../../values/arguments.js";
import type { RuntimeSchema, SchemaTable } from "../../strategies/schema-table.js";
import { Narrowing } from "./narrowing.js";
import { StaticType } from "./static-type.js";
import { bothRanges, bothSizes, inclusiveTimes } from "../../values/constraints.js";

/** An object from a schema library. It is untyped here, and is read by the shape that the library documents. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type Foreign = any;

/** The id of the schema that was read, or `undefined` if no value satisfies it. */
export type Read = SchemaId | undefined;

/** The constraints that a schema's checks put on one value. A date's bounds are in milliseconds. */
export interface Rules extends Range<number | bigint>, Sized {
  nonFinite?: boolean;
  counts?: StringSchema["counts"];
  patterns?: Pattern[];
  formats?: Format[];
  /** The MIME types that a file may have. */
  mimes?: string[];
}

export function allRules(all: readonly Rules[]): Rules {
  return all.reduce(
    (a, b) => ({
      ...bothRanges(a, b),
      ...bothSizes(a, b),
      nonFinite: a.nonFinite !== false && (b.nonFinite ?? a.nonFinite),
      counts: b.counts ?? a.counts,
      patterns: [...(a.patterns ?? []), ...(b.patterns ?? [])],
      formats: [...(a.formats ?? []), ...(b.formats ?? [])],
      mimes: b.mimes ?? a.mimes,
    }),
    { nonFinite: undefined },
  );
}

/**
 * Merges the rules from before and after a change of case, as in `.regex(/^[A-Z]+$/).toLowerCase().regex(/^[a-z]+$/)`.
 * One string may be unable to match both sets of patterns, so if `before` has any, those of `after` become
 * case-insensitive.
 */
export function acrossCaseChange(before: Rules, after: Rules): Rules {
  const eitherCase = after.patterns?.map((one) => ({
    ...one,
    flags: `${one.flags?.replace("i", "") ?? ""}i`,
  }));
  return allRules([before, before.patterns?.length ? { ...after, patterns: eitherCase } : after]);
}

export interface FieldRead {
  key: string;
  value: Read;
  optional: boolean;
}

/** Drops a `maxSize` above `MAX_SIZE`. No generated value gets that large, so the bound has no effect. */
function sizeOf({ minSize, maxSize }: Sized): Sized {
  return { minSize, maxSize: maxSize !== undefined && maxSize > MAX_SIZE ? undefined : maxSize };
}

export class Reading {
  /** Descriptions, for warnings, of the outputs that the schema can produce but that are never generated. */
  readonly gaps = new Set<string>();
  /**
   * Like `gaps`, but describes accepted inputs that are never generated, although their outputs are. For example, a
   * coercion to a number gets `"1"` but not `" 1"`.
   */
  readonly inputGaps = new Set<string>();
  /** True if an input that is never generated might produce a new output, so a run can never be exhaustive. */
  isOpen = false;
  /** How many of the sub-schemas read so far transform their input, as a default or a coercion does. */
  changes = 0;
  /** Why the most recent unsatisfiable sub-schema has no value, for the error message. */
  reason: string | undefined = undefined;
  private readonly known = new Map<
    unknown,
    { id: Read; isOpen: boolean; isCyclic: boolean; changes: number }
  >();

  constructor(
    readonly table: SchemaTable,
    private readonly alphabet: StringSchema["alphabet"],
  ) {}

  armsOf(id: Read): SchemaId[] {
    return new StaticType(this.table.schemas, [id]).arms;
  }

  anyOf(ids: readonly Read[]): Read {
    const flat = ids.flatMap((id) => {
      const schema = id === undefined ? undefined : this.table.schemas[id];
      return schema?.kind === "union" && schema.arms.length > 1 ? schema.arms : (id ?? []);
    });
    const arms = [...new Set(flat)];
    // Sort `undefined` and `null` first, as in a static type, so that they are the simplest arms.
    const rank = (id: SchemaId): number =>
      [null, undefined].findIndex((value) => this.known.get(value)?.id === id);
    arms.sort((a, b) => rank(b) - rank(a));
    return arms.length < 2 ? arms[0] : this.table.add({ kind: "union", arms });
  }

  without(id: Read, values: readonly unknown[]): Read {
    const unwanted = values.map((value) => this.constant(value));
    const arms = this.armsOf(id);
    return arms.some((arm) => unwanted.includes(arm))
      ? this.anyOf(arms.filter((arm) => !unwanted.includes(arm)))
      : id;
  }

  /** The schema of the constant `value`. It comes from `type` if possible, which keeps an enum member's name. */
  constant(value: unknown, type?: StaticType): SchemaId {
    const named = value === undefined || value === null ? undefined : type?.constant(value);
    if (named !== undefined) return named;
    const add = (): SchemaId => this.table.add({ kind: "constant", value: value as Primitive });
    if (!this.known.has(value))
      this.known.set(value, { id: add(), isOpen: false, isCyclic: false, changes: 0 });
    return this.known.get(value)?.id as SchemaId;
  }

  constants(values: Iterable<unknown>, type?: StaticType): Read {
    return this.anyOf(Array.from(values, (value) => this.constant(value, type)));
  }

  /**
   * Calls `read` once for each `node`, and caches the result. A recursive `node` may be reached again during `read`.
   */
  once(node: object, read: () => Read): Read {
    const { schemas } = this.table;
    const known = this.known.get(node);
    if (known) {
      known.isCyclic ||= known.isOpen;
      this.changes += known.changes;
      return known.id;
    }
    const [place, changes] = [this.table.add({ kind: "union", arms: [] }), this.changes];
    const entry = { id: place as Read, isOpen: true, isCyclic: false, changes: 0 };
    this.known.set(node, entry);
    const id = read();
    Object.assign(entry, { id, isOpen: false, changes: this.changes - changes });
    if (!entry.isCyclic || id === undefined) return id;
    // `armsOf` drops a direct self-reference, as in `type A = A | string`, which adds no value.
    const arms = this.armsOf(id);
    schemas[place] = { kind: "union", arms };
    for (const schema of schemas.slice(place))
      if (/^(?:object|array|tuple)$/.test(schema.kind) || (schema.kind === "builtin" && schema.of.length > 0))
        schema.recursive = true;
    return (entry.id = arms.length > 0 ? place : undefined);
  }

  /** Whether a strategy can be built for every schema read so far. False while a recursive one is still being read. */
  get isSettled(): boolean {
    return ![...this.known.values()].some(({ isOpen, isCyclic }) => isOpen && isCyclic);
  }

  /** Whether some value satisfies the schema `id`, which must have no sub-schemas. If none does, it sets `reason`. */
  hasValue(id: SchemaId): boolean {
    try {
      return Boolean(this.table.build(id));
    } catch (thrown) {
      if (!(thrown instanceof Unsatisfiable)) throw thrown;
      const schema = this.table.schemas[id];
      this.reason = thrown.message;
      // A string that matches the patterns may exist although none was found, so report a gap.
      if (schema.kind === "string" && schema.patterns?.length) this.gaps.add(thrown.message);
      return false;
    }
  }

  private checked(schema: RuntimeSchema): Read {
    const id = this.table.add(schema);
    return this.hasValue(id) ? id : undefined;
  }

  scalar(kind: "number" | "bigint" | "date" | "string" | "boolean", rules: Rules = {}): Read {
    const range = <N>(convert: (bound: number | bigint) => N): Range<N> => {
      const [min, max, above, below, step] = [rules.min, rules.max, rules.above, rules.below, rules.step].map(
        (bound) => (bound === undefined ? undefined : convert(bound)),
      );
      return { min, max, above, below, step };
    };
    if (kind === "boolean") return this.constants([false, true]);
    if (kind === "bigint") return this.checked({ kind, ...range(BigInt) });
    if (kind === "string") {
      const { patterns, formats, counts } = rules;
      return this.checked({
        kind,
        alphabet: this.alphabet,
        ...sizeOf(rules),
        counts,
        patterns,
        ownFormats: formats,
      });
    }
    const { min, max, above, below, step } = range(Number);
    if (kind === "date")
      return this.checked({
        kind: "builtin",
        name: "Date",
        of: [],
        ...inclusiveTimes({ min, max, above, below }),
      });
    // No library accepts NaN as a number.
    const nonFinite = Boolean(rules.nonFinite) && step === undefined;
    return this.checked({ kind, min, max, above, below, step, nonFinite, noNaN: true });
  }

  list(item: Read, rules: Sized & { unique?: boolean } = {}): Read {
    const { minSize = 0, maxSize = Infinity, unique } = rules;
    if (minSize > maxSize || (item === undefined && minSize > 0)) return undefined;
    return this.table.add({ kind: "array", item, unique, ...sizeOf(rules) });
  }

  /**
   * A schema for a tuple, in each length that the size limits allow. Items `[A, B]` and a rest of `C` give `[]`, `[A]`
   * and `[A, B, ...C[]]`.
   */
  tuple(items: readonly Read[], rest: Read, { minSize = 0, maxSize = Infinity }: Sized): Read {
    const arms: Read[] = [];
    for (let length = Math.min(minSize, items.length); length <= Math.min(maxSize, items.length); length++) {
      const front = items.slice(0, length) as SchemaId[];
      if (items.slice(0, length).includes(undefined)) break;
      const hasRest = length === items.length && rest !== undefined;
      const tail = hasRest
        ? this.list(rest, { minSize: Math.max(0, minSize - length), maxSize: maxSize - length })
        : undefined;
      if (tail !== undefined)
        arms.push(this.table.add({ kind: "tuple", items: [...front, tail], rest: length }));
      else if (length >= minSize) arms.push(this.table.add({ kind: "tuple", items: front }));
    }
    return this.anyOf(arms);
  }

  /** An object schema. `others` lists the key and value schemas of its index signatures, narrowest first. */
  object(
    fields: readonly FieldRead[],
    others: readonly [key: Read, value: Read][] = [],
    size: Sized = {},
  ): Read {
    if (fields.some(({ value, optional }) => value === undefined && !optional)) return undefined;
    const indexes = others.flatMap(([key, value]) =>
      key === undefined || value === undefined ? [] : { key, value },
    );
    const required = fields.filter(({ optional }) => !optional).length;
    if (required > (size.maxSize ?? Infinity)) return undefined;
    const { minSize = 0, maxSize } = sizeOf(size);
    return this.table.add({
      kind: "object",
      fields: fields.flatMap(({ value, ...field }) => (value === undefined ? [] : { ...field, value })),
      ...(indexes.length > 0 && {
        indexes,
        minSize: Math.max(0, minSize - required),
        maxSize: maxSize && maxSize - required,
        maxKeys: required < fields.length ? maxSize : undefined,
      }),
    });
  }

  /** A record schema. If `key` is a union of constants, as in `Record<"a" | "b", V>`, each constant becomes a field. */
  record(
    key: Read,
    value: Read,
    { isPartial, others, size }: { isPartial: boolean; others?: Read; size?: Sized },
  ): Read {
    const keys = this.armsOf(key).map((arm) => this.table.schemas[arm]);
    const listed = keys.flatMap((one) => (one.kind === "constant" ? String(one.value) : []));
    const rest: [Read, Read][] = others === undefined ? [] : [[this.scalar("string"), others]];
    if (listed.length < keys.length) return this.object([], [[key, value], ...rest], size);
    return this.object(
      listed.map((name) => ({ key: name, value, optional: isPartial })),
      rest,
      size,
    );
  }

  builtin(name: string, parts: readonly Read[] = [], size: Sized = {}): Read {
    const isEmpty = parts.includes(undefined);
    if (isEmpty && size.minSize) return undefined;
    return this.table.add({
      kind: "builtin",
      name,
      of: isEmpty ? [] : (parts as SchemaId[]),
      ...sizeOf(size),
    });
  }

  /** A schema for a file or a blob. If it has rules, its content is ASCII text, so that each character is one byte. */
  file(name: "File" | "Blob", { minSize, maxSize, mimes }: Rules): Read {
    if ((minSize ?? maxSize ?? mimes) === undefined) return this.builtin(name);
    const bytes = this.scalar("string", { minSize, maxSize, patterns: [{ source: "[ -~]*", flags: "" }] });
    const options = this.object([
      { key: "type", value: this.constants(mimes ?? ["", "text/plain"]), optional: false },
    ]);
    const items = [
      this.tuple([bytes], undefined, { minSize: 1 }),
      ...(name === "File" ? [this.scalar("string")] : []),
      options,
    ];
    const args = this.tuple(items, undefined, { minSize: items.length });
    return args && this.table.add({ kind: "made", name, maker: () => globalThis[name], isClass: true, args });
  }

  /** The schema of the values that are generated for `unknown`. */
  anything(): Read {
    return this.once(this, () =>
      this.anyOf([
        this.constants([undefined, null, false, true]),
        this.scalar("number", { step: 1 }),
        this.table.add({ kind: "number", nonFinite: true }),
        this.scalar("string"),
        this.scalar("bigint"),
        this.record(this.scalar("string"), this.anything(), { isPartial: true }),
        this.list(this.anything()),
        this.scalar("date"),
      ]),
    );
  }

  json(): SchemaId {
    const read = (): Read =>
      this.anyOf([
        this.constants([null, false, true]),
        this.table.add({ kind: "number", noNegativeZero: true }),
        this.scalar("string"),
        this.list(this.json()),
        this.record(this.scalar("string"), this.json(), { isPartial: true }),
      ]);
    return this.once(JSON, read) as SchemaId;
  }

  /** Falls back on the static type, for a sub-schema whose rule is an opaque function, such as `instanceof`. */
  fromType(type: StaticType): Read {
    return this.anyOf(type.ids()) ?? this.anything();
  }

  /** Reads a simple kind that every library names alike, such as `"null"`. Any other kind falls back on `type`. */
  byName(kind: string, type: StaticType): Read {
    if (kind === "never") return undefined;
    if (kind === "null" || kind === "nan") return this.constant(kind === "nan" ? NaN : null);
    if (kind === "undefined" || kind === "void") return this.constant(undefined);
    if (kind === "any" || kind === "unknown") return this.anything();
    return kind === "symbol" ? this.builtin("Symbol") : this.fromType(type);
  }

  both(a: Read, b: Read): Read {
    return a === undefined ? a : new Narrowing(this.table, true).of(a, StaticType.NONE, b);
  }
}
