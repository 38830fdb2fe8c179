import type { Sized } from "../../../schema.js";
import { bothSizes } from "../../../values/constraints.js";
import type { Foreign, Read, Reading } from "../reading.js";
import { StaticType } from "../static-type.js";

/** A library's reader of any of its schemas. */
export type Reader = (reading: Reading, node: Foreign, type: StaticType) => Read;

type IsOptional = (part: Foreign) => boolean;

/** Reads the schemas that are made of others. A library only says where it keeps those parts. */
export class Parts {
  constructor(
    private readonly reading: Reading,
    private readonly reader: Reader,
    /** The static type of the whole. */
    private readonly type: StaticType,
  ) {}

  /** A part that has the static type `type`. One that is missing has no value. */
  one(part: Foreign, type = this.type): Read {
    return part ? this.reader(this.reading, part, type) : undefined;
  }

  list(item: Foreign, size: Sized): Read {
    return this.reading.list(this.one(item, this.type.item()), size);
  }

  /** `rest` reads the items after the listed ones, given their static type. */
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

  /** `rest` reads the values of any other keys, given their static type. */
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

  /** One of `options`, or else one of the values `constants`. */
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
