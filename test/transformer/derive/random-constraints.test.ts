/** Tags and wrappers under random type operators. The judge is a model of each form, which shares no code with the deriver. */
import { expect, test } from "vitest";
import { createRandom, randomRange } from "../../../runtime/index.js";
import { print } from "../../../runtime/values/print.js";
import { Subjects } from "../subjects.js";

interface Model {
  text: string;
  admits(value: any): boolean; // eslint-disable-line @typescript-eslint/no-explicit-any -- Each form knows its own shape.
  /** All of its values, if they are few numbers. */
  values?: number[];
}

const PRELUDE = `
/** @minimum 1 @maximum 3 @multipleOf 1 */ type Low = number;
/** @minimum 11 @maximum 12 @multipleOf 1 */ type High = number;
/** @minimum -3 @maximum 11 */ type Wide = number;
/** @pattern ^[ab]$ */ type Letter = string;
/** @maxItems 1 */ type Short<X> = X[];
interface Box<X> { v: X }
type Alias<X> = { v: X };
type Brand = { readonly __brand?: "b" };
type Item<X> = X extends readonly (infer U)[] ? U : never;
type Unbox<X> = X extends Box<infer U> ? U : never;
type Unalias<X> = X extends Alias<infer U> ? U : never;
type Field<X, K extends keyof X> = X[K];
type Column<X extends { v: unknown }> = X["v"][];
type Head<X> = X extends [infer H, ...unknown[]] ? H : never;
type Tail<X> = X extends [unknown, ...infer R] ? R : never;
type Last<X> = X extends [...unknown[], infer L] ? L : never;
type Values<X> = X extends Record<string, infer V> ? V : never;
type Prefixed<X> = { [K in keyof X as \`my\${K & string}\`]: X[K] };
type Listed<X> = { [K in keyof X]: X[K][] };
type Boxes<X> = { [K in keyof X as \`my\${K & string}\`]: Box<X[K]> };
type Each<X> = X extends unknown ? [X] : never;
type Either<C, X, Y> = C extends true ? X : Y;`;

const numbers = (text: string, ...values: number[]): Model => ({
  text,
  values,
  admits: (value) => values.includes(value),
});
const LEAVES: Model[] = [
  numbers("Low", 1, 2, 3),
  numbers("High", 11, 12),
  numbers("Int<21, 22>", 21, 22),
  numbers("Low | -1", 1, 2, 3, -1),
  numbers("Low | High", 1, 2, 3, 11, 12),
  numbers("Odd<Low>", 1, 3),
  numbers("Positive<Low | -1>", 1, 2, 3),
  numbers("(Low | High) & Brand", 1, 2, 3, 11, 12),
  numbers("(Low | High) & Wide", 1, 2, 3, 11),
  numbers("Exclude<Low | -1 | -2, -1>", 1, 2, 3, -2),
  { text: 'Letter | "none"', admits: (value) => ["a", "b", "none"].includes(value) },
];

type Form = (a: Model, b: Model, declare: (body: string) => string) => Model;
const A = (text: string, a: Model, b: Model) =>
  text.replace(/\b[AB]\b/g, (name) => `(${(name === "A" ? a : b).text})`);
const list = (a: Model) => (value: unknown) => Array.isArray(value) && value.every(a.admits);

/** Each is only a long way to write `A`. */
const SAME = [
  ...[
    "Box<A>['v']",
    "Alias<A>['v']",
    "{ a: A; b: B }['a']",
    "[B, A][1]",
    "A[][number]",
    "Record<'k', A>['k']",
  ],
  ...[
    "Record<string, A>[string]",
    "{ [key: string]: A }['k']",
    "Field<{ a: A; b: B }, 'a'>",
    "Item<A[]>",
    "Unbox<Box<A>>",
  ],
  ...[
    "Unbox<{ v: A }>",
    "Unalias<Alias<A>>",
    "Head<[A, B]>",
    "Tail<[B, A]>[0]",
    "Last<[B, A]>",
    "Values<Record<string, A>>",
  ],
  ...[
    "ReturnType<() => A>",
    "Parameters<(b: B, a: A) => void>[1]",
    "Awaited<Promise<A>>",
    "Either<true, A, B>",
    "Either<false, B, A>",
  ],
  ...[
    "Prefixed<{ a: A; b: B }>['mya']",
    "Required<{ a?: A }>['a']",
    "NonNullable<A | null>",
    "Pick<{ a: A; b: B }, 'a'>['a']",
  ],
  ...[
    "(Record<'a', A> & Record<'b', B>)['a']",
    "(Omit<Box<B>, 'v'> & Box<A>)['v']",
    "[...[B], ...[A]][1]",
    "Column<Box<A>>[number]",
  ],
];
const EITHER = [
  "A | B",
  "{ a: A; b: B }['a' | 'b']",
  "[A, B][number]",
  "(Box<A> | { v: B; w: 1 })['v']",
  "Item<[A, B]>",
  "Either<boolean, A, B>",
  "Values<{ a: A; b: B }>",
];

const FORMS: Form[] = [
  ...SAME.map((text): Form => (a, b) => ({ ...a, text: A(text, a, b) })),
  ...EITHER.map((text): Form => (a, b) => ({
    text: A(text, a, b),
    admits: (value) => a.admits(value) || b.admits(value),
    values: a.values && b.values && [...a.values, ...b.values],
  })),
  ...["A[]", "unknown[] & A[]", "Column<Box<A>>", "Each<A>", "Listed<[A]>[0]"].map(
    (text): Form =>
      (a, b) => ({ text: A(text, a, b), admits: list(a) }),
  ),
  (a, b) => ({ text: A("Short<A>", a, b), admits: (value) => list(a)(value) && value.length <= 1 }),
  ...[
    "{ a: A } & { b: B }",
    "{ a: unknown; b: B } & { a: A }",
    "Record<'a', A> & Record<'b', B>",
    "{ [K in 'a' | 'b']: { a: A; b: B }[K] }",
    "{ [K in 'a' | 'b']: K extends 'a' ? A : B }",
  ].map((text): Form => (a, b) => ({
    text: A(text, a, b),
    admits: (value) => a.admits(value?.a) && b.admits(value.b),
  })),
  (a, b) => ({
    text: A("Prefixed<{ a: A; b: B }>", a, b),
    admits: (value) => a.admits(value?.mya) && b.admits(value.myb),
  }),
  (a, b) => ({
    text: A("Boxes<{ a: A; b: B }>", a, b),
    admits: (value) => a.admits(value?.mya?.v) && b.admits(value.myb.v),
  }),
  (a, b) => ({
    text: A("Listed<{ a: A; b: B }>", a, b),
    admits: (value) => list(a)(value?.a) && list(b)(value.b),
  }),
  (a, b) => ({
    text: A("Tail<[0, A, B]>", a, b),
    admits: (value) => a.admits(value?.[0]) && b.admits(value[1]),
  }),
  (a, b, declare) => ({
    text: declare(A("extends Box<A> { w: B }", a, b)),
    admits: (value) => a.admits(value?.v) && b.admits(value.w),
  }),
];

function modelOf(random: () => number, depth: number, declarations: string[]): Model {
  const pick = <T>(items: readonly T[]): T => items[Math.floor(random() * items.length)];
  if (depth === 0) return pick(LEAVES);
  const declare = (body: string) => `I${declarations.push(`interface I${declarations.length + 1} ${body}`)}`;
  return pick(FORMS)(
    modelOf(random, depth - 1, declarations),
    modelOf(random, pick([0, depth - 1]), declarations),
    declare,
  );
}

const next = createRandom(14);
const random = () => randomRange(next, 0, 2 ** 30) / 2 ** 30;
const generated = Array.from({ length: 200 }, (_, at) => {
  const declarations: string[] = [];
  return { declarations, model: modelOf(random, 1 + (at % 3), declarations) };
});

/** A field that is declared again, or that an index signature covers, keeps the constraints of both. */
const NARROWED: [declarations: string, model: Model][] = [
  ["interface P { v: Low } interface Q extends P { v: number }", numbers("Q['v']", 1, 2, 3)],
  ["interface P { /** @maximum 1 */ v: number } interface Q extends P { v: u8 }", numbers("Q['v']", 0, 1)],
  ["interface P { v: Int<4, 5> | null } interface Q extends P { v: number }", numbers("Q['v']", 4, 5)],
  ["interface P { v: Int<4, 5>[] } interface Q extends P { v: number[] }", numbers("Q['v'][0]", 4, 5)],
  [
    "interface P { v: { n: Low } } interface Q extends P { v: { n: number; m: 1 } }",
    numbers("Q['v']['n']", 1, 2, 3),
  ],
  ["interface P { v: Low } interface Q extends Omit<P, 'v'> { v: High }", numbers("Q['v']", 11, 12)],
  ["interface Q extends Box<Low> { v: Odd<number> }", numbers("Q['v']", 1, 3)],
  ["interface Q { [key: string]: Low; v: number }", numbers("Q['v']", 1, 2, 3)],
  ["interface Q { [key: string]: Int<4, 5>; v: number }", numbers("Q['v']", 4, 5)],
  ["type Q = Record<string, Low> & { v: number };", numbers("Q['v']", 1, 2, 3)],
  ["type Q = { v: Low | High | null } & { v: Wide | null };", numbers("NonNullable<Q['v']>", 1, 2, 3, 11)],
  ["type Q = Box<Low | High> & Box<Wide>;", numbers("Q['v']", 1, 2, 3, 11)],
  [
    "/** @maxProperties 2 */ interface Q { [key: string]: 1 | undefined; a?: 1; b?: 1; c?: 1; d: 1 }",
    { text: "Q", admits: (value) => Object.keys(value).length <= 2 && value.d === 1 },
  ],
];
const fields = NARROWED.flatMap(([declarations, model]): typeof NARROWED =>
  model.text === "Q['v']" ? [[declarations, { text: "Q", admits: ({ v }) => model.admits(v) }]] : [],
);

const cases = [
  ...generated.map(({ declarations, model }) => [declarations.join("\n"), model] as const),
  ...NARROWED,
  ...fields,
].map(([declarations, model]) => ({
  model,
  declarations,
  source: `${PRELUDE}\n${declarations}\ntype T = ${model.text};`,
}));
const subjects = new Subjects(cases.map(({ source }) => source));

test("every value keeps its constraints, and every arm is generated", () => {
  const faults = cases.flatMap(({ model, declarations, source }) => {
    const [error] = subjects.errors(source);
    const values = error ? [] : subjects.samples(source, 120);
    const stray = values.findIndex((value) => !model.admits(value));
    const missing = model.values?.find((value) => !values.includes(value));
    const fault =
      error ?? (stray >= 0 ? `gave ${print(values[stray], 80)}` : missing && `never gave ${missing}`);
    return fault ? [`${declarations} ${model.text}: ${fault}`] : [];
  });
  expect(faults.sort((a, b) => a.length - b.length)).toEqual([]);
});
