import * as gs from "@hegeldev/hegel/generators";
import type { Arbitrary } from "fast-check";
import { fc } from "./fast-check.js";

/** A set of values, as each peer's usual generator for it. */
export interface Domain<T> {
  fastCheck: Arbitrary<T>;
  hegel: gs.Generator<T>;
}

type Domains<T> = { [K in keyof T]: Domain<T[K]> };

export const int = (min: number, max: number): Domain<number> => ({
  fastCheck: fc.integer({ min, max }),
  hegel: gs.integers({ minValue: min, maxValue: max }),
});

export const uint8 = int(0, 2 ** 8 - 1);
export const uint16 = int(0, 2 ** 16 - 1);
export const uint32 = int(0, 2 ** 32 - 1);
export const int8 = int(-(2 ** 7), 2 ** 7 - 1);
export const int16 = int(-(2 ** 15), 2 ** 15 - 1);
export const int32 = int(-(2 ** 31), 2 ** 31 - 1);

export const uint64: Domain<bigint> = {
  fastCheck: fc.bigInt({ min: 0n, max: 2n ** 64n - 1n }),
  hegel: gs.bigIntegers({ minValue: 0n, maxValue: 2n ** 64n - 1n }),
};

export const double: Domain<number> = { fastCheck: fc.double(), hegel: gs.floats() };

export const finite: Domain<number> = {
  fastCheck: fc.double({ noNaN: true, noDefaultInfinity: true }),
  hegel: gs.floats({ allowNan: false, allowInfinity: false }),
};

export const flag: Domain<boolean> = { fastCheck: fc.boolean(), hegel: gs.booleans() };

/** fast-check's default string, which is ASCII and its fastest. */
export const defaultText: Domain<string> = { fastCheck: fc.string(), hegel: gs.text() };

/** With ASCII alone, fast-check could never meet a Unicode bug. */
export const text: Domain<string> = {
  ...defaultText,
  fastCheck: fc.oneof(fc.string(), fc.string({ unit: "grapheme" })),
};

export const date: Domain<Date> = {
  fastCheck: fc.date({ noInvalidDate: true }),
  hegel: gs.datetimes().map((iso) => new Date(`${iso}Z`)),
};

export const choice = <const T>(values: readonly T[]): Domain<T> => ({
  fastCheck: fc.constantFrom<T[]>(...values),
  hegel: gs.sampledFrom(values),
});

export const just = <const T>(value: T): Domain<T> => ({
  fastCheck: fc.constant(value),
  hegel: gs.just(value),
});

export const union = <T>(arms: readonly Domain<T>[]): Domain<T> => ({
  fastCheck: fc.oneof(...arms.map((arm) => arm.fastCheck)),
  hegel: gs.oneOf(...arms.map((arm) => arm.hegel)),
});

export const list = <T>(item: Domain<T>): Domain<T[]> => ({
  fastCheck: fc.array(item.fastCheck),
  hegel: gs.arrays(item.hegel),
});

/** For bugs that need more than the ten items at which fast-check stops by default. */
export const longList = <T>(item: Domain<T>): Domain<T[]> => ({
  ...list(item),
  fastCheck: fc.array(item.fastCheck, { size: "medium" }),
});

export const listOfUpTo = <T>(most: number, item: Domain<T>): Domain<T[]> => ({
  fastCheck: fc.array(item.fastCheck, { maxLength: most, size: "max" }),
  hegel: gs.arrays(item.hegel, { maxSize: most }),
});

export const listOfDrawnLength = <T>(length: Domain<number>, item: Domain<T>): Domain<T[]> => ({
  fastCheck: length.fastCheck.chain((n) => fc.array(item.fastCheck, { minLength: n, maxLength: n })),
  hegel: length.hegel.flatMap((n) => gs.arrays(item.hegel, { minSize: n, maxSize: n })),
});

export const dictionary = <T>(value: Domain<T>): Domain<Record<string, T>> => ({
  fastCheck: fc.dictionary(text.fastCheck, value.fastCheck),
  hegel: gs.maps(text.hegel, value.hegel).map((entries) => Object.fromEntries(entries)),
});

export function tuple<T extends unknown[]>(...items: Domains<T>): Domain<T> {
  return {
    fastCheck: fc.tuple(...items.map((item) => item.fastCheck)),
    hegel: gs.tuples(...items.map((item) => item.hegel)),
  } as Domain<T>;
}

/** An object with every `required` field, and any of the `optional` ones. */
export function record<R, O = unknown>(required: Domains<R>, optional?: Domains<O>): Domain<R & Partial<O>> {
  const fields = Object.entries<Domain<unknown>>({ ...required, ...optional });
  const model = Object.fromEntries(fields.map(([key, field]) => [key, field.fastCheck]));
  return {
    fastCheck: fc.record(model, optional && { requiredKeys: Object.keys(required) }),
    hegel: gs.composite((testCase) => {
      const value: Record<string, unknown> = {};
      for (const [key, field] of fields) {
        if (key in required || testCase.drawSilent(flag.hegel)) value[key] = testCase.drawSilent(field.hegel);
      }
      return value;
    }),
  } as Domain<R & Partial<O>>;
}

export function recursive<T>(leaf: Domain<T>, branch: (child: Domain<T>) => Domain<T>): Domain<T> {
  // Each peer ties its own knot, and the other half of the domain is built and dropped.
  return {
    fastCheck: fc.letrec<{ tree: T }>((tie) => ({
      tree: fc.oneof(
        { depthSize: "small", withCrossShrink: true },
        leaf.fastCheck,
        branch({ ...leaf, fastCheck: tie("tree") }).fastCheck,
      ),
    })).tree,
    hegel: gs.recursive(leaf.hegel, (hegel) => branch({ ...leaf, hegel }).hegel),
  };
}
