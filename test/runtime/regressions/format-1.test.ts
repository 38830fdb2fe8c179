/** Users have checked files like format-1.txt in. Neither it nor these answers may ever change. */
import { createHash } from "node:crypto";
import fs from "node:fs";
import { beforeEach, expect, test } from "vitest";
import {
  anyWith,
  array,
  check,
  draw,
  Duration,
  generate,
  Index,
  integer,
  just,
  oneOf,
  type AnyString,
  type Calls,
  type f64,
  type i128,
  type TestCase,
  type u8,
} from "arbitype";
import { parseFile } from "../../../runtime/regressions/format.js";
import { ScratchStore } from "../scratch.js";

const BYTES = fs.readFileSync(new URL("format-1.txt", import.meta.url));
const mark = Symbol("mark");

// @derive Arbitrary
class Money {
  constructor(
    readonly cents: u8,
    readonly currency: "USD" | "EUR",
  ) {}
}

let options: { persist: string; cases: number };
let seen: unknown[][];
beforeEach(() => {
  const store = new ScratchStore();
  store.write(BYTES);
  options = { persist: store.persist, cases: 1 };
  seen = [];
  return () => expect(store.warnings).toEqual([]);
});
const see = (...values: unknown[]): void => void seen.push(values);

test("the file is byte for byte as it was released", () => {
  expect(createHash("sha256").update(BYTES).digest("hex")).toBe(
    "4ef7d1d325d1610224ac98975d66a4a01be1d5da0dee703b67dc73fd4dec4b9d",
  );
});

test("every line is read, with its seed and its keys", () => {
  const { version, lines, problems } = parseFile(BYTES.toString());
  expect([version, problems]).toEqual([1, []]);
  expect(
    lines.map(({ number, from, owner, unshrunk }) => [
      number,
      from.index,
      from.edgeBias,
      owner.title,
      owner.code,
      unshrunk,
    ]),
  ).toEqual([
    [3, 7, 0.25, "primitives", "0123abcd", false],
    [4, 8, 0, "objects", "0123abcd", false],
    [5, 9, 1, "built-ins", "0123abcd", false],
    [6, 10, 1, "values that are used up", "0123abcd", false],
    [7, 11, 0.5, "makers and draws", "0123abcd", true],
    [10, 42, 0, undefined, undefined, false],
    [11, 12, 0.25, "no such property", "0123abcd", false],
    [12, 0xccddeeff, 0, undefined, undefined, false],
    [13, 13, 0, "no such property", undefined, false],
  ]);
  expect([lines[0].from.seed, lines[4].owner.parameters, lines[8].values]).toEqual([
    42,
    ["money", "text", "tc", "late"],
    [1],
  ]);
});

test("primitives", () => {
  check(
    (
      a: number,
      b: f64,
      c: f64,
      d: f64[],
      e: i128,
      f: u8 | undefined,
      g: u8 | null,
      h: boolean,
      i: AnyString,
    ) => see(a, b, c, d, e, f, g, h, i),
    options,
  );
  expect(seen[0]).toEqual([
    1.5,
    -0,
    NaN,
    [Infinity, -Infinity],
    -(2n ** 64n),
    undefined,
    null,
    true,
    'a "#" @v=\n\ud800é',
  ]);
});

test("objects", () => {
  check(
    (
      a: { id: u8; tags: u8[]; note?: string },
      b: Record<string, u8>,
      c: { [mark]: u8 },
      d: [boolean, ...u8[], string],
      e: Record<number, boolean>,
    ) => see(a, Object.entries(b), c[mark], d, e),
    options,
  );
  expect(seen[0]).toStrictEqual([
    { id: 1, tags: [2, 3] },
    [
      ["__proto__", 1],
      ["$made", 2],
      ["toJSON", 3],
    ],
    4,
    [true, 5, 6, "end"],
    { 7: true },
  ]);
});

test("built-ins", () => {
  check(
    (
      a: Map<string, u8>,
      b: Set<u8>,
      c: Date,
      d: Float32Array,
      e: Buffer,
      f: ArrayBuffer,
      g: DataView,
      h: RegExp,
      i: URL,
      j: URLSearchParams,
      k: RangeError,
      l: Duration,
      m: Index,
    ) => see(a, b, c, d, e, f, g, h, i, String(j), k, l, m),
    options,
  );
  expect(seen[0]).toEqual([
    new Map([["k", 1]]),
    new Set([2, 3]),
    new Date("2000-02-29T00:00:00.001Z"),
    Float32Array.of(0.5, NaN),
    Buffer.of(4),
    Uint8Array.of(5).buffer,
    new DataView(Uint8Array.of(6).buffer),
    /a+/gi,
    new URL("https://a.aa/b"),
    "q=1",
    new RangeError("far"),
    new Duration(7n, 8),
    new Index(9n),
  ]);
});

test("values that are used up", async () => {
  await check(
    async (
      a: (x: u8) => u8,
      b: Calls<{ push(x: u8): void; clear(): void }>,
      c: Promise<u8>,
      d: Generator<u8>,
      e: AsyncGenerator<u8>,
      f: symbol,
      g: WeakMap<object, u8>,
      h: u8[] & { unit: "m" | "s" },
    ) =>
      see(
        [a(9), a(1), a(9)],
        b,
        await c,
        [...d],
        (await e.next()).value,
        f.description,
        g instanceof WeakMap,
        [...h, h.unit],
      ),
    options,
  );
  expect(seen[0]).toEqual([
    [10, 20, 10],
    [
      { method: "push", args: [1] },
      { method: "clear", args: [] },
    ],
    2,
    [3, 4],
    5,
    "s",
    true,
    [6, "m"],
  ]);
});

test("makers and draws", () => {
  const texts = integer().map(String);
  const lists = integer(0, 3).flatMap((size) => array(integer(), { size }));
  const signs = oneOf(
    integer().map((n) => `+${n}`),
    integer().map((n) => `-${n}`),
  );
  const flags = oneOf(just({ on: false }), just({ on: true }));
  const records = anyWith<Record<string, u8>>({ key: texts });
  check(
    (money: Money, text = draw(texts), tc: TestCase, late = draw(integer(6, 9))) =>
      see(
        money,
        text,
        late,
        tc.draw(lists),
        tc.draw(signs),
        tc.draw(flags),
        tc.draw(generate(() => "new")),
        tc.draw(records),
      ),
    options,
  );
  expect(seen[0]).toStrictEqual([
    new Money(250, "EUR"),
    "12",
    6,
    [7, 8],
    "-3",
    { on: true },
    "new",
    { 4: 5 },
  ]);
});
