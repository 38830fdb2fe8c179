/** A detail that should not matter, such as the order of fields or where a type stands, does not. */
import { expect, test } from "vitest";
import { any, assume, check, type f64, type Int, type Json, type u8, type u32 } from "arbitype";
import { countFinds, overSeeds, type Attempt } from "../seeds.js";

const finds = (attempt: Attempt) =>
  countFinds(overSeeds(20, (o) => attempt({ ...o, maxShrinks: 0 } as typeof o)));

type Price = Int<0, 100_000>;
type Bill<Line> = { lines: Line[]; total: Int<0, 1e9> };
function isShort({ lines, total }: Bill<{ price: number; count: number }>): boolean {
  assume(total === lines.reduce((sum, { price, count }) => sum + price * count, 0));
  return lines.filter(({ price, count }) => price > 1 && count > 1).length < 3;
}

test.each<[string, Attempt]>([
  ["adjacent", (o) => check((bill: Bill<{ id: u8; price: Price; count: u8 }>) => isShort(bill), o)],
  ["apart", (o) => check((bill: Bill<{ price: Price; id: u8; count: u8 }>) => isShort(bill), o)],
  [
    "reversed",
    (o) => check((bill: Bill<{ count: u8; note: string; id: u8; price: Price }>) => isShort(bill), o),
  ],
])("a sum of products is met when its factors are %s", (_, attempt) => {
  expect(finds(attempt)).toBeGreaterThanOrEqual(16);
});

test.each([64, 100, 1000, 1024, 2048, 4096])("a surrogate pair is split by chunks of %i", (size) => {
  const chunk = Number(String(size));
  const attempt: Attempt = (o) => check((text: string) => text.codePointAt(chunk - 1)! >>> 16 === 0, o);
  expect(finds(attempt)).toBeGreaterThanOrEqual(18);
});

const isFinite = (cell: unknown) => typeof cell !== "number" || 1 / cell !== 0;
test.each<[string, Attempt]>([
  ["alone", (o) => check((cell: f64) => isFinite(cell), o)],
  ["in a union", (o) => check((cell: string | boolean | f64 | null) => isFinite(cell), o)],
  [
    "in a union in a record",
    (o) => check((row: { id: u32; cell: string | boolean | f64 | null }) => isFinite(row.cell), o),
  ],
  ["in an optional field", (o) => check((row: { a?: f64; id: u32; b?: f64 }) => isFinite(row.b), o)],
])("an f64 meets an infinity %s", (_, attempt) => {
  expect(finds(attempt)).toBeGreaterThanOrEqual(18);
});

test("a length that the code tests is reached by a list of wide records", () => {
  type Row = { a: u8; b: u8; c: string; d: boolean; e: u8; f: u8 };
  expect(finds((o) => check((rows: Row[]) => rows.length <= 150, o))).toBeGreaterThanOrEqual(18);
});

test("mutants keep to the documented sizes", () => {
  let longest = 0;
  for (const seed of [1, 2, 3]) {
    const property = (pin: string) => {
      longest = Math.max(longest, pin.length);
      assume(/^\d+$/.test(pin));
    };
    expect(check(property, { seed, cases: 1000 }).ok).toBe(true);
  }
  expect(longest).toBeLessThanOrEqual(10_001);
});

test("a strict precondition leaves texts their quotes and backslashes", () => {
  const names: string[] = [];
  const property = (rows: { id: u8; name: string }[]) => {
    assume(rows.length > 3 && rows.every(({ id }, at) => at === 0 || id > rows[at - 1].id));
    names.push(...rows.map(({ name }) => name));
  };
  expect(overSeeds(10, (o) => check(property, o)).every(({ ok }) => ok)).toBe(true);
  for (const code of [34, 92])
    expect(
      names.filter((name) => name.includes(String.fromCharCode(code))).length / names.length,
    ).toBeGreaterThan(0.02);
});

test("most cases are small, and some are large", () => {
  const sizes: number[] = [];
  const count = (value: unknown): number =>
    value instanceof Object ? Object.values(value).reduce((sum: number, part) => sum + count(part), 1) : 1;
  check((value: Json) => void sizes.push(count(value)));
  sizes.sort((a, b) => a - b);
  expect(sizes[128]).toBeLessThan(10);
  expect(sizes[255]).toBeGreaterThan(40);
});

test("URLs look like real ones", () => {
  const urls = any<URL>().sample(1000, { seed: 1 });
  const share = (has: (url: URL) => unknown) => urls.filter(has).length / urls.length;
  const decodes = ({ pathname }: URL) => {
    try {
      return decodeURI(pathname);
    } catch {
      return false;
    }
  };
  expect(share(decodes)).toBeGreaterThan(0.9);
  expect(share(decodes)).toBeLessThan(1);
  expect(share(({ hash }) => hash.includes("/"))).toBeGreaterThan(0.05);
  expect(share(({ search }) => /=.*&/.test(search))).toBeGreaterThan(0.05);
});
