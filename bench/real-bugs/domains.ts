// The peers' usual generators for the types that the real bugs' properties take.
import * as gs from "@hegeldev/hegel/generators";
import type { Arbitrary } from "fast-check";
import { fc } from "../fast-check.js";
import type { Json } from "arbitype";
import * as d from "../domains.js";
import type { Domain } from "../domains.js";
import type { Step } from "./property.js";

export const usize: Domain<number> = { ...d.int(0, Number.MAX_SAFE_INTEGER), fastCheck: fc.maxSafeNat() };

export const bigint: Domain<bigint> = { fastCheck: fc.bigInt(), hegel: gs.bigIntegers() };

export const nonZeroBigint: Domain<bigint> = {
  fastCheck: bigint.fastCheck.filter((n) => n !== 0n),
  hegel: bigint.hegel.filter((n) => n !== 0n),
};

/** What `string` means to arbitype: well-formed text whose only control characters are tabs and line breaks. */
export const string: Domain<string> = {
  fastCheck: fc.oneof(
    fc.string(),
    fc.string({ unit: "binary" }).filter((text) => !/(?![\t\n\r])\p{Cc}/u.test(text)),
  ),
  hegel: gs.text({ excludeCategories: ["Cc", "Cs"], includeCharacters: "\t\n\r" }),
};

export const anyString: Domain<string> = {
  fastCheck: fc.oneof(fc.string(), fc.string({ unit: "binary" }), fc.string({ unit: "binary-ascii" })),
  hegel: gs.text(),
};

export const matching = (pattern: string): Domain<string> => ({
  fastCheck: fc.stringMatching(new RegExp(`^${pattern}$`)),
  hegel: gs.fromRegex(pattern),
});

export const nullable = <T>(value: Domain<T>): Domain<T | null> => ({
  fastCheck: fc.option(value.fastCheck),
  hegel: gs.optional(value.hegel),
});

export const nonEmpty = <T>(item: Domain<T>): Domain<T[]> => ({
  fastCheck: fc.array(item.fastCheck, { minLength: 1 }),
  hegel: gs.arrays(item.hegel, { minSize: 1 }),
});

export const dictionary = <T>(key: Domain<string>, value: Domain<T>): Domain<Record<string, T>> => ({
  fastCheck: fc.dictionary(key.fastCheck, value.fastCheck),
  hegel: gs.maps(key.hegel, value.hegel).map((entries) => Object.fromEntries(entries)),
});

type Nested<Leaf> = Leaf | Nested<Leaf>[] | { [key: string]: Nested<Leaf> };

/** For Hegel, which has no generator of documents. */
const nested = <Leaf>(key: Domain<string>, leaves: readonly Domain<Leaf>[]): Domain<Nested<Leaf>> =>
  d.recursive<Nested<Leaf>>(d.union(leaves), (child) =>
    d.union<Nested<Leaf>>([d.list(child), dictionary(key, child)]),
  );

/** An object that holds `leaves`, in lists and other objects to any depth. */
export const document = <Leaf>(leaves: readonly Domain<Leaf>[]): Domain<Record<string, Nested<Leaf>>> => ({
  fastCheck: fc.object({
    key: string.fastCheck,
    values: leaves.map((leaf) => leaf.fastCheck),
  }) as Arbitrary<Record<string, Nested<Leaf>>>,
  hegel: dictionary(string, nested(string, leaves)).hegel,
});

/** One of `leaves`, or lists and objects that hold them to any depth. */
export const tree = <Leaf>(leaves: readonly Domain<Leaf>[]): Domain<Nested<Leaf>> => ({
  fastCheck: fc.anything({
    key: string.fastCheck,
    values: leaves.map((leaf) => leaf.fastCheck),
  }) as Arbitrary<Nested<Leaf>>,
  hegel: nested(string, leaves).hegel,
});

type Primitive = undefined | null | boolean | number | string;

/** For Hegel, the leaves that fast-check's `anything` has by default. */
const PRIMITIVES: readonly Domain<Primitive>[] = [
  d.just(undefined),
  d.just(null),
  d.flag,
  d.int(Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER),
  d.double,
  d.defaultText,
];

/** Like JSON, but also with `undefined` and every double. */
export const plainValue: Domain<Nested<Primitive>> = {
  fastCheck: fc.oneof(fc.anything(), fc.anything({ stringUnit: "binary" })) as Arbitrary<Nested<Primitive>>,
  hegel: nested(d.defaultText, PRIMITIVES).hegel,
};

export const unknown: Domain<unknown> = {
  fastCheck: fc.anything({ withDate: true }),
  hegel: nested<unknown>(d.defaultText, [...PRIMITIVES, d.date]).hegel,
};

/** fast-check's default JSON, whose text is ASCII. */
export const defaultJson: Domain<Json> = {
  fastCheck: fc.jsonValue() as Arbitrary<Json>,
  hegel: nested<Json>(d.defaultText, [d.just(null), d.flag, d.finite, d.defaultText]).hegel,
};

export const json: Domain<Json> = {
  ...defaultJson,
  fastCheck: fc.oneof(fc.jsonValue(), fc.jsonValue({ stringUnit: "binary" })) as Arbitrary<Json>,
};

/** The arguments of a method that has the `leading` parameters and then a rest parameter. */
export function withRest(leading: Domain<unknown>[], item: Domain<unknown>): Domain<unknown[]> {
  const { fastCheck, hegel } = d.tuple(d.tuple(...leading), d.list(item));
  return { fastCheck: fastCheck.map((parts) => parts.flat()), hegel: hegel.map((parts) => parts.flat()) };
}

/** Lists of calls, from the domains of each method's parameters or of its whole list of arguments. */
export function calls(methods: Record<string, Domain<unknown>[] | Domain<unknown[]>>): Domain<Step[]> {
  const step = d.union<Step>(
    Object.entries(methods).map(([method, args]) =>
      d.record({ method: d.just(method), args: Array.isArray(args) ? d.tuple(...args) : args }),
    ),
  );
  return { ...d.list(step), fastCheck: fc.array(step.fastCheck, { maxLength: 100, size: "max" }) };
}
