import { expect, test } from "vitest";
import { just, oneOf, tuple, type Strategy } from "../../../runtime/index.js";
import { print } from "../../../runtime/values/print.js";
import { Subjects } from "../subjects.js";

const pick = (...texts: string[]): Strategy<string> => oneOf(...texts.map((text) => just(text)));

const LEAVES = pick(
  ..."string number bigint boolean null undefined unknown object {} u8 i64 f32 char Date Uint8Array Json Set<u8> Map<char,Date>".split(
    " ",
  ),
  ...['"a"', '"b"', "1", "-2.5", "3n", "true", "Tone", "keyof Pair<1, 2>", "Even<u8>", "NonEmpty<string>"],
  ...["`${number}px`", "`${string}-${bigint}`", "Uppercase<string>", "Capitalize<`${string}!`>"],
);

const PRELUDE =
  "enum Tone { Low = -1, High = 4 } interface Pair<A, B> { left: A; right?: B } " +
  "type Tree<A> = { value: A } | { branches: Tree<A>[] }; type Boxed<A> = A extends string ? [A] : { boxed: A };";

/** `A` and `B` stand for other types. */
const FORMS = pick(
  ...["A | B", "A[]", "readonly A[]", "[A, B]", "[A, B?]", "[A, ...B[]]", "[...A[], B]"],
  ...[
    "{ a: A; b?: B }",
    "{ a?: A } & { c: B }",
    "{ k: 1; a: A } | { k: 2; b: B }",
    "{ a: { x: A } } & { a: { y: B } }",
  ],
  ...["Record<string, A>", "Record<number, A>", "Record<Tone, A>", "{ a: A; [key: `x-${string}`]: B }"],
  ...[
    "Partial<{ a: A; b: B }>",
    "Required<{ a?: [A] }>",
    "Readonly<[A, B]>",
    "Omit<Pair<A, B>, 'left'>",
    "Pair<A, B>['right']",
  ],
  ...[
    "Pair<A, B>",
    "Tree<A>",
    "Boxed<A>",
    "NonEmpty<A[]>",
    "Size<A[], 1, 2>",
    "Exclude<A | 0, string>",
    "A | never",
  ],
  ...[
    "{ next?: T; a: A }",
    "{ all: T[] } | A",
    "{ x: A }[] & { y: B }[]",
    "{ [K in 'p' | 'q' as `get${Capitalize<K>}`]: [K, A] }",
  ],
);

function typesOf(depth: number): Strategy<string> {
  if (depth === 0) return LEAVES;
  const inner = typesOf(depth - 1);
  const composed = tuple(FORMS, inner, inner).map(([form, a, b]) =>
    form.replace(/\b[AB]\b/g, (name) => `(${name === "A" ? a : b})`),
  );
  return depth === 3 ? composed : oneOf(LEAVES, composed, composed);
}

const sources = [...new Set(typesOf(3).sample(100, { seed: 4, edgeBias: 0 }))].map(
  (type) => `${PRELUDE}\ninterface T { value: ${type} }`,
);
const subjects = new Subjects(sources);

test("random types derive, and tsc accepts their values, shrunk ones too", () => {
  // The checker takes long over a large literal, and learns nothing more from it.
  const isShort = (value: unknown): boolean => print(value, Infinity).length < 1000;
  const verdictOn = subjects.judge((source) =>
    [...subjects.samples(source, 8), ...subjects.shrunk(source, 6)].filter(isShort),
  );
  const refused = sources.flatMap((source) =>
    verdictOn(source)
      .slice(0, 1)
      .map((error) => `${source.split("\n")[1]}\n${error}`),
  );
  expect(refused).toEqual([]);
  expect(sources.length).toBeGreaterThan(90);
});
