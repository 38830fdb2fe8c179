import type { Sized } from "../../../schema.js";
import { bothSizes } from "../../../values/constraints.js";
import type { Foreign, Read, Reading } from "../reading.js";
import { StaticType } from "../static-type.js";

/** Translates `node`, any schema of one library, into our schema of its inputs. `type` is their static type. */
export type Reader = (reading: Reading, node: Foreign, type: StaticType) => Read;

type IsOptional = (part: Foreign) => boolean;

/** Reads composite schemas, such as lists and objects. Each library's reader only has to pass in the sub-schemas. */
export class Parts {
  constructor(
    private readonly reading: Reading,
    private readonly reader: Reader,
    /** The static type of the composite schema that is being read. */
    private readonly type: StaticType,
  ) {}

  /** Reads the sub-schema `part`, whose static type is `type`. Returns `undefined` if `part` is missing. */
  one(part: Foreign, type = this.type): Read {
    return part ? this.reader(this.reading, part, type) : undefined;
  }

  list(item: Foreign, size: Sized): Read {
    return this.reading.list(this.one(item, this.type.item()), size);
  }

  /** Reads a tuple. `rest` reads the items after the listed ones, given their static type. */
  tuple(
    items: readonly Foreign[],
    isOptional: IsOptional,
    rest: (type: StaticType) => Read,
    size: Sized = {},
  ): Read {
    const read = items.map((item, at) => this.one(item, this.type.item(at)));
    const minSize = items.findLastIndex((item) => !isOptional(item)) + 1;
    return this.reading.tuple(read, rest(this.type.item(items.length)), bothSizes({ minSize }, size));
  }

  /** Reads an object. `rest` reads the values of keys that are not in `shape`, given their static type. */
  object(
    shape: Record<string, Foreign>,
    isOptional: IsOptional,
    rest: (type: StaticType) => Read,
    size?: Sized,
  ): Read {
    const { reading, type } = this;
    const fields = Object.entries(shape).map(([key, field]) => ({
      key,
      value: this.one(field, type.field(key)),
      optional: isOptional(field),
    }));
    const others = rest(type.field());
    return reading.object(fields, others === undefined ? [] : [[reading.scalar("string"), others]], size);
  }

  record(key: Foreign, value: Foreign, options: Parameters<Reading["record"]>[2]): Read {
    return this.reading.record(this.one(key, StaticType.NONE), this.one(value, this.type.field()), options);
  }

  map(key: Foreign, value: Foreign, size: Sized): Read {
    const parts = [key, value].map((part, at) => this.one(part, this.type.argument(at)));
    return this.reading.builtin("Map", parts, size);
  }

  set(member: Foreign, size: Sized): Read {
    return this.reading.builtin("Set", [this.one(member, this.type.argument(0))], size);
  }

  /** Reads a union of the sub-schemas `options` and the literal values `constants`. */
  union(options: readonly Foreign[], ...constants: unknown[]): Read {
    const { reading, type } = this;
    return reading.anyOf([
      reading.constants(constants),
      ...options.map((option) => this.one(option, type.asArm)),
    ]);
  }

  intersection(all: readonly Foreign[]): Read {
    return all.map((part) => this.one(part)).reduce((a, b) => this.reading.both(a, b));
  }
}
