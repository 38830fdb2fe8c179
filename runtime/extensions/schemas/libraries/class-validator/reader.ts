/**
 * Reads a DTO, which is a class with class-validator decorators. The result is the class's static type, with each field
 * narrowed by its decorators.
 */
import { accepts } from "../../../../choices/fitting.js";
import { warnOnce } from "../../../../platform.js";
import type { ArraySchema, Field, LiveLink, ObjectSchema, SchemaId } from "../../../../schema.js";
import { bothSizes } from "../../../../values/constraints.js";
import { familyOf, Narrowing } from "../../narrowing.js";
import { allRules, type Foreign, type Read, type Reading } from "../../reading.js";
import { StaticType } from "../../static-type.js";
import { named } from "../formats.js";
import { familyFor, isBuiltIn, listedBy, rulesFor, type Decorator } from "./decorators.js";
import { isLoose } from "./formats.js";
import type { Dto } from "./metadata.js";

/** The formats to try when a custom validator rejects plain strings. `PROBES` values of each are sampled. */
const GUESSES = ["currency", "date", "date-time", "email", "locale", "time-zone", "url", "uuid"];
const PROBES = 12;

/** The location of a value: the field `key` of `Class`, or an item of that field's collection if `isItem` is true. */
interface Spot {
  Class: Foreign;
  key: string;
  isItem: boolean;
}

/** Whether `value` passes the decorator. A throw counts as a pass, since a custom validator may need other fields. */
function passes({ check }: Decorator, value: unknown): boolean {
  try {
    return check(value);
  } catch {
    return true;
  }
}

class DtoReader {
  /** The array schemas that are being read for the current field, to stop a recursive type from looping. */
  private openLists = new Set<SchemaId>();

  constructor(
    private readonly reading: Reading,
    private readonly dto: Dto,
  ) {}

  instance(schema: ObjectSchema<LiveLink>, Class: Foreign): Read {
    return this.reading.once(schema, () => {
      const fields = schema.fields.flatMap((field) => this.field(field, Class));
      if (fields.some(({ value }) => value === undefined)) return undefined;
      const instanceOf = { name: schema.instanceOf?.name as string, maker: () => Class };
      const isSameShape =
        fields.length === schema.fields.length &&
        fields.every(({ optional }, at) => optional === Boolean(schema.fields[at].optional));
      const assemble = isSameShape ? schema.assemble : undefined;
      return this.reading.table.add({ ...schema, fields: fields as Field<LiveLink>[], instanceOf, assemble });
    });
  }

  private field(
    { key, value: type, optional = false }: Field<LiveLink>,
    Class: Foreign,
  ): { key: typeof key; value: Read; optional: boolean }[] {
    const { reading } = this;
    const { decorators, isOptional, isConditional } = this.dto.rulesOf(Class, key as string);
    const spot = { Class, key: key as string, isItem: false };
    const isAllowed = (empty: null | undefined): boolean =>
      isOptional || isConditional || decorators.every((decorator) => passes(decorator, empty));
    const empties = this.emptiesOf(type).filter(isAllowed);
    const valid = reading.anyOf([reading.constants(empties), this.value(type, decorators, spot)]);
    // When the condition of a `@ValidateIf` is false, the field is not checked, so any value of its type is valid.
    const unchecked = isConditional ? this.value(type, [], spot) : undefined;
    const value =
      valid === undefined || unchecked === undefined
        ? (valid ?? unchecked)
        : reading.table.add({ kind: "union", arms: [valid, unchecked], weights: [7, 1] });
    const mayLack = isOptional || (optional && isAllowed(undefined));
    if (value === undefined && !mayLack)
      reading.reason = `no value suits the decorators of \`${Class.name}.${spot.key}\``;
    if (value === undefined && mayLack)
      reading.gaps.add(
        `\`${Class.name}.${spot.key}\` is always left out, since no value suits its decorators`,
      );
    return value === undefined && mayLack ? [] : [{ key, value, optional: mayLack }];
  }

  /** The values of `type` that `decorators` accept, excluding `null` and `undefined`. */
  private value(type: SchemaId, decorators: readonly Decorator[], spot: Spot): Read {
    const { reading } = this;
    const { schemas } = reading.table;
    const arms = reading
      .armsOf(this.asJson(type, decorators))
      .filter((arm) => !/^(?:null|undefined)$/.test(familyOf(schemas[arm])));
    const suiting = reading.anyOf(arms.map((arm) => this.arm(arm, decorators, spot)));
    if (suiting !== undefined) return suiting;
    // The type and the decorators conflict, as in `@IsDateString() day: Date`. Follow the decorators, since they decide
    // which values the application receives.
    const own = decorators.filter(({ each }) => !each);
    const listed = own.map(listedBy).find(Boolean);
    const family = own.map(familyFor).find(Boolean);
    const widest = reading.armsOf(
      listed ? reading.constants(listed) : family ? reading.anything() : undefined,
    );
    const other = reading.anyOf(widest.map((arm) => this.arm(arm, decorators, spot)));
    if (other !== undefined && decorators.length > 0)
      warnOnce(
        `No value of the type of \`${spot.Class.name}.${spot.key}\` suits its decorators, so it gets those that they take.`,
      );
    return other;
  }

  /** Narrows `any` or `unknown` to JSON values, since a DTO is parsed from JSON, unless a decorator requires a date. */
  private asJson(type: SchemaId, decorators: readonly Decorator[] = []): SchemaId {
    const { reading } = this;
    const isAny = new StaticType(reading.table.schemas, [type]).isUnknown && reading.armsOf(type).length > 0;
    return isAny && !decorators.some((one) => familyFor(one) === "Date") ? reading.json() : type;
  }

  private arm(id: SchemaId, all: readonly Decorator[], spot: Spot): Read {
    const { reading } = this;
    const schema = reading.table.schemas[id];
    if (schema.kind === "target") {
      const of = this.arm(schema.of, all, spot);
      return of === undefined ? of : reading.table.add({ ...schema, of });
    }
    const family = familyOf(schema);
    // On a value that is not a collection, a decorator with `each` applies to the value itself.
    const decorators = /^(?:array|Set|Map)$/.test(family) ? all.filter(({ each }) => !each) : all;
    const builtIn = decorators
      .filter(isBuiltIn)
      .sort((a, b) => Number(isLoose(a.name)) - Number(isLoose(b.name)));
    if (schema.kind === "constant") return builtIn.every((one) => passes(one, schema.value)) ? id : undefined;
    const listed = builtIn.map(listedBy).find(Boolean);
    const isScalar = /^(?:string|number|bigint|Date)$/.test(family);
    if (listed && isScalar)
      return reading.constants(
        listed.filter(
          (value) => accepts(reading.table.build(id), value) && builtIn.every((one) => passes(one, value)),
        ),
      );
    const isKnown = isScalar || /^(?:array|object)$/.test(family);
    if (
      isKnown &&
      builtIn.some(
        (one) => (familyFor(one) ?? family) !== family || (family !== "object" && /Object$/.test(one.name)),
      )
    )
      return undefined;
    if (isScalar)
      return this.scalar(
        id,
        family,
        builtIn,
        decorators.filter((one) => !isBuiltIn(one)),
      );
    const forItems = all.filter(({ each }) => each).map((one) => ({ ...one, each: false }));
    if (schema.kind === "array") {
      if (this.openLists.has(id) && all.length === 0) return id;
      const outer = this.openLists;
      this.openLists = new Set(outer).add(id);
      const list = this.list(schema, builtIn, forItems, spot);
      this.openLists = outer;
      return list;
    }
    if (schema.kind === "builtin" && /^(?:Set|Map)$/.test(family) && schema.of.length > 0) {
      const item = this.value(schema.of.at(-1) as SchemaId, forItems, { ...spot, isItem: true });
      return reading.builtin(schema.name, [...schema.of.slice(0, -1), item], schema);
    }
    if (schema.kind !== "object") return id;
    if (schema.instanceOf) return this.nested(schema, spot);
    const indexes = schema.indexes?.map(({ key, value }) => ({ key, value: this.asJson(value) }));
    return indexes ? reading.table.add({ ...schema, indexes }) : id;
  }

  private nested(schema: ObjectSchema<LiveLink>, { Class, key, isItem }: Spot): Read {
    const Nested = schema.instanceOf?.maker?.() ?? this.dto.classAt(Class, key, isItem);
    if (Nested) return new DtoReader(this.reading, this.dto).instance(schema, Nested);
    throw new TypeError(
      `The class \`${schema.instanceOf?.name}\` is not exported, and \`${Class.name}.${key}\` has no \`@Type\` that leads to it. Export it.`,
    );
  }

  private scalar(
    id: SchemaId,
    family: string,
    builtIn: readonly Decorator[],
    custom: readonly Decorator[],
  ): Read {
    const { reading } = this;
    const rules = builtIn.map((one) => rulesFor(one, family, reading));
    const withRules = (...more: typeof rules): Read => {
      const own = reading.scalar(family.toLowerCase() as "string", allRules([...more, ...rules]));
      const both = own === undefined ? own : new Narrowing(reading.table).of(own, StaticType.NONE, id);
      return both === undefined || !reading.hasValue(both) ? undefined : both;
    };
    const plain = rules.length > 0 ? withRules() : id;
    const isTaken = (read: Read): boolean =>
      read !== undefined &&
      reading.table
        .build(read)
        .sample(PROBES, { seed: 1 })
        .filter((value) => custom.every((one) => passes(one, value))).length >
        PROBES / 4;
    if (family !== "string" || custom.length === 0 || isTaken(plain)) return plain;
    const guesses = GUESSES.filter((name) => isTaken(withRules(named(name))));
    if (guesses.length === 0) return plain;
    reading.gaps.add(
      `the validator \`${custom[0].name}\` refuses plain text, and gets texts of the format ${guesses.join(" or ")}`,
    );
    return reading.anyOf(guesses.map((name) => withRules(named(name))));
  }

  private list(
    schema: ArraySchema,
    own: readonly Decorator[],
    forItems: readonly Decorator[],
    spot: Spot,
  ): Read {
    const { reading } = this;
    const rules = own.map((one) => rulesFor(one, "array", reading));
    const at = { ...spot, isItem: true };
    const values = schema.item === undefined ? undefined : this.value(schema.item, forItems, at);
    const empties =
      forItems.length > 0 || schema.item === undefined ? [] : this.emptiesOf(this.asJson(schema.item));
    const item = reading.anyOf([reading.constants(empties), values]);
    const size = bothSizes(schema, allRules(rules));
    const required: unknown[] = own.find(({ name }) => name === "arrayContains")?.args[0] ?? [];
    if (required.length > 0)
      return reading.tuple(
        required.map((value) => reading.constant(value)),
        item,
        bothSizes(size, { minSize: required.length }),
      );
    const unique = schema.unique || rules.some((one) => one.unique);
    const list = reading.list(item, { ...size, unique });
    return list === undefined ? list : reading.table.add({ ...schema, ...reading.table.schemas[list] });
  }

  /** Which of `undefined` and `null` the static type has. */
  private emptiesOf(type: Read): (null | undefined)[] {
    const arms = new StaticType(this.reading.table.schemas, [type]);
    return [undefined, null].filter((empty) => arms.constant(empty) !== undefined);
  }
}

export function readDto(reading: Reading, dto: Dto, type: StaticType): Read {
  return new DtoReader(reading, dto).instance(
    reading.table.schemas[type.arms[0]] as ObjectSchema<LiveLink>,
    dto.Class,
  );
}
