import { Rejection } from "../choices/rejection.js";
import { BaseStrategy } from "../choices/strategy.js";
import { isFirstMention, warn, warnOnce } from "../platform.js";
import type { FileTable, ObjectSchema, Range, Schema, SchemaId, Site, UnionSchema } from "../schema.js";
import type { SizeBounds } from "../types/strategy.js";
import { checkBigInt, checkKeys, checkNumber, prob, refuse } from "../values/arguments.js";
import { ingredientsOf, isOpaque } from "../values/fingerprint.js";
import { isError } from "../values/thrown.js";
import { ABSENT, Constant } from "./basic/constant.js";
import { Struct, Tuple, type Assemble } from "./basic/product.js";
import { Recursive } from "./basic/recursive.js";
import { Constructed, Unpredictable } from "./basic/reshaped.js";
import { unionOf } from "./basic/union.js";
import { builtin } from "./builtins/builtins.js";
import { Instance } from "./collections/instances.js";
import { List } from "./collections/list.js";
import { Indexed, spreadTuple, withAtMost, WithFields } from "./collections/objects.js";
import { bigints, numbers } from "./numbers/numbers.js";
import { registered } from "./registry.js";
import { NO_PARAMS, type Params, type RuntimeSchema, type SchemaTable } from "./schema-table.js";
import { characters, plainText } from "./text/strings.js";
import { allExtensions, type Build, EXTENSIONS } from "../extensions.js";
import { bothRanges, narrowSize } from "../values/constraints.js";
import { Text } from "./text/text.js";

type Any = BaseStrategy<unknown>;

/** The range of a number's schema, narrowed by the parameters `min` and `max`. */
function narrowed<N extends number | bigint>(
  own: Range<N>,
  params: Params,
  check: (bound: unknown, name: string) => N,
): Range<N> {
  checkKeys(params, ["min", "max"], "parameter of a number");
  const [min, max] = (["min", "max"] as const).map((end) =>
    params[end] === undefined ? undefined : check(params[end], `\`${end}\``),
  );
  return { ...own, ...bothRanges(own, { min, max }) };
}

function weightsFor(probability: unknown): number[] | undefined {
  return probability === undefined ? undefined : [1 - prob(probability as number), probability as number];
}

/** Turns the schemas of one table into strategies. */
export class Builder implements SchemaTable {
  readonly schemas: RuntimeSchema[];
  private readonly built: (Any | undefined)[] = [];
  private readonly expansions = new Map<SchemaId, RuntimeSchema>();

  constructor(
    schemas: readonly RuntimeSchema[],
    locals: Record<SchemaId, Schema> = {},
    private readonly file?: FileTable,
  ) {
    this.schemas = Object.assign([...schemas], locals);
  }

  add(schema: RuntimeSchema): SchemaId {
    return this.schemas.push(schema) - 1;
  }

  expanded(id: SchemaId): RuntimeSchema {
    const schema = this.schemas[id];
    if (schema.kind !== "standard") return schema;
    if (!this.expansions.has(id)) this.expansions.set(id, EXTENSIONS.schemas.expand(schema, this, this.file));
    return this.expansions.get(id) as RuntimeSchema;
  }

  /** Builds a one-off schema in a copy of the table, so that a call in a loop does not keep growing the original. */
  buildApart(schema: Schema): Any {
    const builder = new Builder(this.schemas, {}, this.file);
    return builder.build(builder.add(schema));
  }

  build(id: SchemaId, params?: unknown): Any {
    if (params instanceof BaseStrategy) return params;
    const schema = this.expanded(id);
    if (params === undefined) {
      return (this.built[id] ??= schema.recursive
        ? new Recursive(() => this.create(schema, NO_PARAMS))
        : this.create(schema, NO_PARAMS));
    }
    return typeof params === "object" && params !== null
      ? this.create(schema, params as Params)
      : refuse("Parameters", "an object or a strategy", params);
  }

  private create(schema: RuntimeSchema, params: Params): Any {
    for (const { kinds } of allExtensions()) {
      const strategy = (kinds?.[schema.kind] as Build | undefined)?.(schema, this, params);
      if (strategy) return strategy;
    }
    const allow = (noun: string, ...keys: string[]): void => checkKeys(params, keys, `parameter of ${noun}`);
    switch (schema.kind) {
      case "constant":
        allow("a literal");
        return new Constant(schema.link ? schema.link() : schema.value, schema.name);
      case "number":
        return numbers(narrowed(schema, params, checkNumber));
      case "bigint":
        return bigints(narrowed(schema, params, checkBigInt));
      case "string":
        if (schema.alphabet === "char") {
          allow("a `char`", "ranges", "preferred", "special");
          return characters(params as object);
        }
        allow("a string", "pattern", "size");
        return plainText(schema, params.size);
      case "array": {
        allow("an array", "size", "item");
        if (schema.item === undefined)
          return new List(new Constant(0), narrowSize({ maxSize: 0 }, params.size));
        return new List(this.build(schema.item, params.item), narrowSize(schema, params.size), {
          sorted: schema.sorted,
        });
      }
      case "tuple": {
        allow("this tuple", ...schema.items.map((_, position) => String(position)));
        const items = schema.items.map((item, position) => this.build(item, params[position]));
        return schema.rest === undefined
          ? new Tuple(
              items,
              schema.names?.map((name) => `(${name})`),
              schema.assemble as Assemble<unknown[]>,
              schema.names,
            )
          : spreadTuple(items, schema.rest);
      }
      case "object":
        return this.object(schema, params);
      case "union":
        return this.union(schema, params);
      case "builtin": {
        const { name, of } = schema;
        // A typed array has one part, the list of its items, which gets all the parameters.
        if (/^(?:Big)?(?:Int|Uint|Float)\d/.test(name))
          return builtin(schema, [this.build(of[0], params)], {});
        const keys = name.endsWith("Date")
          ? ["min", "max"]
          : name === "Map"
            ? ["size", "key", "item"]
            : of.length > 0
              ? ["size", "item"]
              : [];
        allow(`\`${name}\``, ...keys);
        return builtin(
          schema,
          of.map((part, at) => this.build(part, at < of.length - 1 ? params.key : params.item)),
          params,
        );
      }
      case "made": {
        allow(`\`${schema.name}\``);
        const make = (...args: unknown[]): unknown => {
          const maker = schema.maker() as (...args: unknown[]) => unknown;
          const value: unknown = schema.isClass ? Reflect.construct(maker, args) : maker(...args);
          if (value === undefined || value === null) throw new Rejection(`\`${schema.name}\``);
          if (schema.mayFail && isError(value)) throw value;
          if (typeof value === "object" && isOpaque(value)) ingredientsOf.set(value, args);
          return value;
        };
        const args = this.build(schema.args) as BaseStrategy<unknown[]>;
        const made = new Constructed(schema.isClass ? `new ${schema.name}` : schema.name, args, make);
        const lists = this.schemas[schema.args];
        const mayTakeNothing = (lists.kind === "union" ? lists.arms : [schema.args])
          .map((id) => this.schemas[id])
          .some((list) => list.kind === "tuple" && list.items.length === 0);
        return mayTakeNothing && args.count < Infinity ? new Unpredictable(made) : made;
      }
      case "built":
        return schema.strategy;
      case "registered":
        return registered(
          schema.key,
          schema.of.map((part) => this.build(part)),
          params,
        );
      default:
        throw new TypeError(`No extension builds a schema of the kind "${schema.kind}".`);
    }
  }

  private union({ arms, weights }: UnionSchema, params: Params): Any {
    if (Object.keys(params).length === 0)
      return unionOf(
        arms.map((arm) => this.build(arm)),
        weights,
      );
    const valueOf = (arm: SchemaId): unknown => {
      const schema = this.schemas[arm];
      return schema.kind === "constant" && !schema.link ? schema.value : arm;
    };
    const nullish = arms.filter((arm) => (valueOf(arm) ?? null) === null);
    const present = arms.filter((arm) => !nullish.includes(arm));
    const { probability, ...inner } = params;
    const all = (some: SchemaId[]): Any => unionOf(some.map((arm) => this.build(arm)));
    if (nullish.length === 0 || present.length !== 1) {
      const isBoolean = arms.length === 2 && arms.every((arm) => typeof valueOf(arm) === "boolean");
      checkKeys(params, nullish.length > 0 || isBoolean ? ["probability"] : [], "parameter of this union");
      const halves = isBoolean
        ? [false, true].map((value) => new Constant(value))
        : [all(nullish), all(present)];
      return unionOf<unknown>(halves, weightsFor(probability));
    }
    return unionOf([all(nullish), this.build(present[0], inner)], weightsFor(probability));
  }

  private optional(id: SchemaId, key: string | symbol, params: Params | undefined): Any {
    const { probability, ...inner } = params ?? NO_PARAMS;
    const present = this.build(id, Object.keys(inner).length > 0 ? inner : undefined);
    return unionOf([new Constant<unknown>(ABSENT), present], weightsFor(probability), String(key));
  }

  private object(schema: ObjectSchema<() => unknown>, params: Params): Any {
    const keys = schema.fields.map(({ key }) => (typeof key === "string" ? key : (key() as symbol)));
    const indexParams = schema.indexes ? ["size", "key", "item"].filter((key) => !keys.includes(key)) : [];
    checkKeys(params, [...keys.map(String), ...indexParams], "field or parameter of this object");
    const paramsAt = (key: string | symbol): unknown =>
      Object.hasOwn(params, key) ? Reflect.get(params, key) : undefined;
    // A loop takes less of the stack than `map` does, and types nest a thousand levels deep.
    const fields: Any[] = [];
    for (const field of schema.fields) {
      const key = keys[fields.length];
      const own = paramsAt(key);
      const isWhole = !field.optional || own instanceof BaseStrategy;
      fields.push(isWhole ? this.build(field.value, own) : this.optional(field.value, key, own as Params));
    }
    const struct = [keys, fields, schema.assemble as Assemble<object> | undefined] as const;
    const { name, maker } = schema.instanceOf ?? {};
    let object: BaseStrategy<object> = maker
      ? new Instance(`new ${name}`, maker, ...struct)
      : new Struct(...struct);
    if (schema.indexes) {
      const own = (name: string): unknown => (indexParams.includes(name) ? params[name] : undefined);
      const signatures = schema.indexes.map(({ key, value }) => {
        const keys = this.build(key, own("key"));
        return {
          key: keys instanceof Text && own("key") === undefined ? keys.asKeys() : keys,
          value: this.build(value, own("item")),
        };
      });
      object = new Indexed(
        object as Struct,
        signatures,
        schema.reserved ?? [],
        narrowSize(schema, own("size") as SizeBounds),
      );
      const required = keys.filter((_, position) => !schema.fields[position].optional);
      if (schema.maxKeys !== undefined) object = withAtMost(object, schema.maxKeys, required);
    }
    return schema.base === undefined ? object : new WithFields(this.build(schema.base), object);
  }
}

const MOST_NAMED = 6;

function warnOfLeftOut(members: readonly string[]): void {
  const fresh = members.filter(isFirstMention);
  if (fresh.length === 0) return;
  const more = fresh.length > MOST_NAMED ? [`and ${fresh.length - MOST_NAMED} more`] : [];
  const lines = [
    "These cannot be derived, so no value has them:",
    ...[...fresh.slice(0, MOST_NAMED), ...more].map((line) => `  ${line}`),
  ];
  warn([...lines, "To supply one, `register` a strategy for its type."].join("\n"));
}

const builders = new WeakMap<readonly Schema[], Builder>();

/** Returns the file's cached builder, or a new one if the site uses a local class, which differs at each call. */
export function builderFor({ file, locals, leftOut }: Site): Builder {
  if (leftOut) warnOfLeftOut(leftOut);
  for (const reason of file.unkept ?? [])
    if (isFirstMention(reason))
      warn(
        `In ${file.path}, the rules of a schema are not kept, and values have only its static type: ${reason}`,
      );
  file.warnings?.forEach(warnOnce);
  if (locals) return new Builder(file.schemas, locals, file);
  if (!builders.has(file.schemas)) builders.set(file.schemas, new Builder(file.schemas, {}, file));
  return builders.get(file.schemas) as Builder;
}
