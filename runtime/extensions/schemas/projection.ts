/**
 * Generates an object that has only some of a library schema's fields, as `Omit<Booking, "id">` does. If the schema has
 * a refinement across fields, such as `from < to`, one whole `Booking` is generated and the fields are copied from it,
 * so that the refinement still holds.
 */
import { accepts, type Fitting } from "../../choices/fitting.js";
import { Rejection } from "../../choices/rejection.js";
import { remake, type Source } from "../../choices/source.js";
import type { Plan, Span } from "../../choices/span.js";
import { Wrapper, type BaseStrategy } from "../../choices/strategy.js";
import type { Field, LiveLink, ObjectSchema, SchemaId } from "../../schema.js";
import { isPlainObject, Made } from "../../values/made.js";
import { printResult } from "../../values/print.js";
import { Tuple } from "../../strategies/basic/product.js";
import type { SchemaTable, ValidatedSchema } from "../../strategies/schema-table.js";
import { changedAt, inputIn, type Path } from "./earlier-inputs.js";
import { StaticType } from "./static-type.js";
import type { Validated } from "./validated.js";

type Fields = Record<string, unknown>;
type Pair = [whole: Fields, object: Fields];

/** The temporary value of a field, until it is replaced by the same field of the whole value. */
const PLACEHOLDER = true;

/**
 * The fields that are copied from the whole value. Each key maps to a function that tests whether that field's type
 * allows a given value.
 */
type Taken = Map<string, (value: unknown) => boolean>;

class Projection extends Wrapper<Pair, Fields> {
  constructor(
    private readonly whole: Validated,
    /** The path to the object within the whole schema's input. */
    private readonly path: Path,
    private readonly object: BaseStrategy<unknown>,
    private readonly taken: Taken,
  ) {
    super(new Tuple<Pair>([whole, object], ["", ""]));
  }

  generate(source: Source): Fields {
    return source.drawAccepted(this.inner, ([whole, object]) => {
      for (const [key, allows] of this.taken) {
        if (object[key] !== PLACEHOLDER) continue;
        if (!allows(whole?.[key])) return new Rejection("The type");
        if (key in whole) object[key] = whole[key];
        else delete object[key];
      }
      return object;
    });
  }

  override stored(span: Span): unknown {
    return new Made("schema", this.inner.stored(span) as unknown[], () =>
      printResult(remake(this, span).value),
    );
  }

  /**
   * Besides the usual stored form, `value` may be a plain object: an example, or a stored value with a separate input
   * for each field, as in `{ from: schema(1), to: schema(2) }`.
   */
  override fit(value: unknown, fitting: Fitting): Plan {
    if (!isPlainObject(value)) return this.inner.fit(value instanceof Made ? value.from : value, fitting);
    const [parts, object]: Pair = [{}, { ...value }];
    for (const key of [...this.taken.keys()].filter((one) => one in value)) {
      const input = inputIn(value[key]);
      parts[key] = isPlainObject(input) && key in input ? input[key] : input;
      object[key] = PLACEHOLDER;
    }
    const withParts = (fields: unknown): Fields => ({ ...(fields as Fields), ...parts });
    const whole = this.whole.fitAround(value, (input) => changedAt(input, this.path, withParts));
    return { children: [whole, this.object.fit(object, fitting)] };
  }
}

/**
 * A field whose value is copied from the same field of a whole value of `from`. That is needed when `from` cannot be
 * split into a schema for each field, for example because it has a refinement.
 */
interface Part {
  field: Field<LiveLink>;
  from: ValidatedSchema;
  /** The `null` and `undefined` arms that the field's type adds to the schema's, as in `Booking["to"] | null`. */
  added: SchemaId[];
}

function partOf(table: SchemaTable, field: Field<LiveLink>): Part[] {
  const { arms } = new StaticType(table.schemas, [field.value]);
  const added = arms.filter((arm) => {
    const schema = table.schemas[arm];
    return schema.kind === "constant" && !schema.link && (schema.value ?? null) === null;
  });
  const others = arms.filter((arm) => !added.includes(arm));
  const from = others.length === 1 ? table.expanded(others[0]) : undefined;
  return from?.kind === "validated" && from.use.path?.at(-1) === field.key ? [{ field, from, added }] : [];
}

/** Whether `field` narrows the field of its name in `whole` to a few of its values, as `{ status: "paid" }` does. */
function isNarrowing(table: SchemaTable, field: Field<LiveLink>, whole: ValidatedSchema): boolean {
  const own = [...(whole.use.path ?? []), field.key as string].reduce(
    (type, key) => (key === null ? type.item() : type.field(key)),
    new StaticType(table.schemas, [whole.input]),
  );
  return new StaticType(table.schemas, [field.value]).arms.every((arm) => {
    const schema = table.schemas[arm];
    return schema.kind === "constant" && own.arms.some((id) => accepts(table.build(id), schema.value));
  });
}

/**
 * Returns a strategy for `object` that copies its fields from one whole value of a library's schema. Returns
 * `undefined` if fewer than two fields need that.
 */
export function projected(
  table: SchemaTable,
  object: ObjectSchema<LiveLink>,
): BaseStrategy<unknown> | undefined {
  const all = object.fields.flatMap((field) => partOf(table, field));
  const ownerOf = ({ use }: ValidatedSchema): string => `${use.givesInput} ${use.path?.slice(0, -1)}`;
  for (const { from } of all) {
    const whole = { ...from, use: { givesInput: from.use.givesInput, path: from.use.path?.slice(0, -1) } };
    const taken: Taken = new Map();
    const placeholder = table.add({ kind: "constant", value: PLACEHOLDER });
    const fields = object.fields.map((field) => {
      const part = all.find(
        (one) =>
          one.field === field && one.from.schema === from.schema && ownerOf(one.from) === ownerOf(from),
      );
      if (!part && !isNarrowing(table, field, whole)) return field;
      const { narrowed, without = [] } = part?.from.use ?? {};
      const narrower = part ? narrowed && table.build(narrowed.to) : table.build(field.value);
      const allows = (value: unknown): boolean =>
        (value === undefined && field.optional) ||
        (!without.includes(value as null) && (!narrower || accepts(narrower, value)));
      taken.set(field.key as string, allows);
      return { ...field, value: table.add({ kind: "union", arms: [...(part?.added ?? []), placeholder] }) };
    });
    if (taken.size < 2) continue;
    const [validated, own] = [whole, { ...object, fields }].map((one) => table.build(table.add(one)));
    return new Projection(validated as Validated, whole.use.path ?? [], own, taken);
  }
  return undefined;
}
