/**
 * Generates near misses: inputs that break exactly one rule of a library's schema, such as 11 where the maximum is 10.
 * They are derived from our translation of that schema, so this works for any library.
 */
import { Rejection } from "../../choices/rejection.js";
import type { Source } from "../../choices/source.js";
import { Wrapper, type BaseStrategy } from "../../choices/strategy.js";
import type {
  ArraySchema,
  BigIntSchema,
  BuiltinSchema,
  NumberSchema,
  ObjectSchema,
  SchemaId,
  Sized,
  StringSchema,
} from "../../schema.js";
import type { StandardSchema } from "../../types/standard-schema.js";
import { Unsatisfiable } from "../../values/arguments.js";
import { Tuple } from "../../strategies/basic/product.js";
import { unionOf } from "../../strategies/basic/union.js";
import { numbers } from "../../strategies/numbers/numbers.js";
import type { RuntimeSchema, SchemaTable } from "../../strategies/schema-table.js";
import { flipCase } from "../../strategies/text/edits.js";
import { familyOf, Narrowing } from "./narrowing.js";
import { StaticType } from "./static-type.js";
import { isAccepted } from "./validation.js";
import { strings } from "../regex/strings.js";

/**
 * How many values are sampled from each way to break a rule. The way is kept if the schema rejects any of them. A
 * refinement gets more samples, since it may reject only a few values.
 */
const PROBES = { rule: 8, refinement: 200 };
/** The most ways to break a rule that are kept for one sub-schema. This bounds the work on a very large schema. */
const MOST_WAYS = 2000;
const MOST_PAIRED = 6;

const OTHER_KINDS: RuntimeSchema[] = [
  ...[null, undefined, false, 0, "", "0"].map((value): RuntimeSchema => ({ kind: "constant", value })),
  { kind: "tuple", items: [] },
  { kind: "object", fields: [] },
];

const constant = (value: number | bigint | string): RuntimeSchema => ({ kind: "constant", value });

/** The sizes just outside those allowed. */
function sizesPast({ minSize = 0, maxSize }: Sized): Sized[] {
  const sizes = [minSize - 1, (maxSize ?? -2) + 1].filter((size) => size >= 0);
  return sizes.map((size) => ({ minSize: size, maxSize: size }));
}

function numberMisses(schema: NumberSchema): RuntimeSchema[] {
  const { min, max, above, below, step } = schema;
  const past = (end: number, way: number): number =>
    end + way * (step ?? Math.max(Math.abs(end) * Number.EPSILON, Number.MIN_VALUE));
  const inside = min ?? above ?? Math.min(0, (max ?? below ?? 1) - (step ?? 0));
  const values = [
    min === undefined ? min : past(min, -1),
    max === undefined ? max : past(max, 1),
    above,
    below,
    step && inside + (Number.isInteger(step) && step > 1 ? 1 : step / 2),
    NaN,
    Infinity,
  ];
  return values.flatMap((value) => (value === undefined ? [] : constant(value)));
}

function bigintMisses({ min, max, above, below, step }: BigIntSchema): RuntimeSchema[] {
  const values = [
    min === undefined ? min : min - 1n,
    max === undefined ? max : max + 1n,
    above,
    below,
    step && (min ?? 0n) + 1n,
  ];
  return values.flatMap((value) => (value === undefined ? [] : constant(value)));
}

class Misses {
  constructor(private readonly table: SchemaTable) {}

  /** Returns a schema for each way to break a rule of `id`. `open` lists the enclosing schemas, to stop recursion. */
  of(id: SchemaId, open: readonly SchemaId[]): SchemaId[] {
    const { table } = this;
    const { arms } = new StaticType(table.schemas, [id]);
    const families = arms.map((arm) => familyOf(table.schemas[arm]));
    const others = OTHER_KINDS.filter((other) => !families.includes(familyOf(other))).map((other) =>
      table.add(other),
    );
    const inner = arms.flatMap((arm) => (open.includes(arm) ? [] : this.ofArm(arm, [...open, arm])));
    const ways = [...inner.slice(0, MOST_WAYS).map((schema) => table.add(schema)), ...this.ofTwoArms(arms)];
    return others.length > 0 ? [...ways, table.add({ kind: "union", arms: others })] : ways;
  }

  /** The values that fit two arms at once, which an exclusive union refuses. */
  private ofTwoArms(arms: readonly SchemaId[]): SchemaId[] {
    const { table } = this;
    const some = arms
      .filter((arm) => table.schemas[arm].kind !== "constant" && !table.schemas[arm].recursive)
      .slice(0, MOST_PAIRED);
    return some.flatMap((a, at) =>
      some.slice(0, at).flatMap((b) => new Narrowing(table, true).of(a, StaticType.NONE, b) ?? []),
    );
  }

  private ofArm(id: SchemaId, open: readonly SchemaId[]): RuntimeSchema[] {
    const schema = { ...this.table.schemas[id], recursive: false };
    switch (schema.kind) {
      case "constant": {
        const { value } = schema;
        if (typeof value === "string") return [flipCase(value), `${value} `].map(constant);
        return typeof value === "number" ? [value - 1, value + 1].map(constant) : [];
      }
      case "number":
        return numberMisses(schema);
      case "bigint":
        return bigintMisses(schema);
      case "string":
        return this.ofString(id, schema);
      case "array":
        return this.ofList(schema, open);
      case "tuple": {
        const { items, rest } = schema;
        const lengths = rest === undefined ? [items.slice(0, -1), [...items, ...items.slice(-1)]] : [];
        const broken = items.flatMap((item, at) => {
          const ways =
            at === rest ? this.ofArm(item, open).map((list) => this.table.add(list)) : this.of(item, open);
          return ways.map((miss) => items.with(at, miss));
        });
        return [...lengths, ...broken].map((changed) => ({ kind: "tuple", items: changed, rest }));
      }
      case "object":
        return this.ofObject(schema, open);
      case "builtin":
        return this.ofBuiltin(schema, open);
      case "built": {
        const { of, like } = schema.written ?? {};
        const misses = of === undefined ? [] : this.ofArm(of, open);
        return [
          { kind: "string" },
          ...misses.flatMap((miss) => this.ifPossible(() => like?.(this.table.add(miss)))),
        ];
      }
      case "made":
        // A `File` or a `Blob` is made by its constructor, so break a rule of the constructor's arguments.
        return this.ofArm(schema.args, open).map((args) => ({ ...schema, args: this.table.add(args) }));
      default:
        return [];
    }
  }

  private ifPossible(make: () => RuntimeSchema | undefined): RuntimeSchema[] {
    try {
      return [make() ?? []].flat();
    } catch (thrown) {
      if (thrown instanceof Unsatisfiable) return [];
      throw thrown;
    }
  }

  private ofString(id: SchemaId, schema: StringSchema): RuntimeSchema[] {
    const sized = sizesPast(schema).flatMap((size): RuntimeSchema[] => [{ ...schema, ...size }]);
    if (!schema.patterns?.length && !schema.ownFormats?.length) return sized;
    const parts = [
      this.table.build(id),
      numbers({ min: 0, max: 63, step: 1 }),
      strings({ maxSize: 1 }),
      numbers({ min: 0, max: 1, step: 1 }),
    ];
    const edited = new Tuple<[string, number, string, number]>(parts, []).map(
      ([text, place, added, dropped]) => {
        const at = place % (text.length + 1);
        return text.slice(0, at) + added + text.slice(at + dropped);
      },
    );
    return [...sized, { kind: "built", strategy: edited }];
  }

  private ofList(schema: ArraySchema, open: readonly SchemaId[]): RuntimeSchema[] {
    const { item, minSize = 0, maxSize } = schema;
    if (item === undefined) return [{ kind: "tuple", items: [this.table.add(constant(0))] }];
    const rest = this.table.add({
      kind: "array",
      item,
      minSize: Math.max(0, minSize - 1),
      maxSize: maxSize && maxSize - 1,
    });
    const eitherEnd = (miss: SchemaId): RuntimeSchema => ({
      kind: "union",
      arms: [
        [miss, rest],
        [rest, miss],
      ].map((items) => this.table.add({ kind: "tuple", items, rest: items.indexOf(rest) })),
    });
    const repeats: RuntimeSchema[] = schema.unique
      ? [{ kind: "built", strategy: this.table.build(item).map((value) => [value, value]) }]
      : [];
    return [
      ...sizesPast(schema).map((size) => ({ ...schema, ...size })),
      ...repeats,
      ...this.of(item, open).map(eitherEnd),
    ];
  }

  private ofObject(own: ObjectSchema<() => unknown>, open: readonly SchemaId[]): RuntimeSchema[] {
    const schema = { ...own, assemble: undefined };
    const { fields, indexes = [] } = schema;
    const changed = fields.flatMap((field, at) => [
      ...(field.optional ? [] : [fields.toSpliced(at, 1)]),
      ...this.of(field.value, open).map((value) => fields.with(at, { key: field.key, value })),
    ]);
    const extra = [...fields, { key: "extra", value: this.table.add(constant(0)) }];
    const entries = indexes.flatMap(({ key, value }) => [
      ...this.ofArm(key, open).map((miss) => ({ key: this.table.add(miss), value })),
      ...this.of(value, open).map((miss) => ({ key, value: miss })),
    ]);
    return [
      ...[...changed, extra].map((all) => ({ ...schema, fields: all })),
      ...entries.map((entry) => ({ ...schema, indexes: [entry], minSize: 1, maxSize: 1 })),
      ...(indexes.length > 0 ? sizesPast(schema) : []).map((size) => ({
        ...schema,
        ...size,
        maxKeys: undefined,
      })),
    ];
  }

  private ofBuiltin(schema: BuiltinSchema, open: readonly SchemaId[]): RuntimeSchema[] {
    const { min, max, of } = schema;
    const times = [min === undefined ? [] : min - 1, max === undefined ? [] : max + 1].flat();
    const invalid: RuntimeSchema[] =
      schema.name === "Date"
        ? [{ kind: "built", strategy: numbers({ min: 0, max: 0, step: 1 }).map(() => new Date(NaN)) }]
        : [];
    return [
      ...times.map((time) => ({ ...schema, min: time, max: time })),
      ...invalid,
      ...sizesPast(schema).map((size) => ({ ...schema, ...size })),
      ...of.flatMap((part, at) =>
        this.of(part, open).map((miss) => ({ ...schema, of: of.with(at, miss), minSize: 1, maxSize: 1 })),
      ),
    ];
  }
}

/** The values of `inner` that the schema refuses. */
class Refused extends Wrapper<unknown, unknown> {
  constructor(
    inner: BaseStrategy<unknown>,
    private readonly schema: StandardSchema,
  ) {
    super(inner);
    // Near misses are only some of the invalid inputs, so trying them all must not count as exhausting the run.
    this.count = Infinity;
  }

  generate(source: Source): unknown {
    return source.drawAccepted(this.inner, (input) =>
      isAccepted(this.schema, input) ? new Rejection("The search for an invalid input") : input,
    );
  }
}

/**
 * The strategy of inputs that the library's `schema` only just rejects. `input` is our schema of its valid inputs,
 * which ignores refinements.
 */
export function nearMisses(
  table: SchemaTable,
  input: SchemaId,
  schema: StandardSchema,
): BaseStrategy<unknown> {
  const refused = (id: SchemaId): BaseStrategy<unknown>[] => {
    try {
      const strategy = table.build(id);
      const samples = strategy.sample(id === input ? PROBES.refinement : PROBES.rule, { seed: 1 });
      return samples.every((value) => isAccepted(schema, value)) ? [] : [strategy];
    } catch (thrown) {
      // Skip this way to break a rule: either no value breaks only that rule, or no such value can be generated.
      if (thrown instanceof Unsatisfiable || id !== input) return [];
      throw thrown;
    }
  };
  const ways = [...new Misses(table).of(input, []), input].flatMap(refused);
  if (ways.length === 0)
    throw new RangeError("No input was found that this schema refuses. Leave the option `invalid` out.");
  return new Refused(unionOf(ways), schema);
}
