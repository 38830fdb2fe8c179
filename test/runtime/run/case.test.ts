import fs from "node:fs";
import { expect, test } from "vitest";
import {
  any,
  anyWith,
  assume,
  check,
  draw,
  forAll,
  integer,
  type Even,
  type i32,
  type TestCase,
  type u8,
} from "arbitype";
import { failureOf } from "../failing.js";

/** The line of this file that `message` points at. */
function lineNamedIn(message: string): string {
  const line = Number(/case\.test\.ts:(\d+):\d+/.exec(message)?.[1]);
  return fs.readFileSync(import.meta.filename, "utf8").split("\n")[line - 1];
}
const messageOf = ({ cause }: { cause?: unknown }) => (cause as Error).message;

test("a drawn parameter depends on earlier ones, and shrinks with them", () => {
  const result = check(
    (n: Even<u8>, payload = draw(anyWith<Uint8Array>({ size: n })), last = draw(integer(n, 999))) => {
      expect([payload.length, last >= n]).toEqual([n, true]);
      return n < 3;
    },
  );
  expect(result.counterexample).toEqual([4, new Uint8Array(4), 4]);
});

test("destructured, optional and rest parameters are generated", () => {
  expect(
    check(
      ({ a }: { a: u8 }, [b]: [u8, u8], c?: u8, ...rest: u8[]) =>
        a < 1 || b < 2 || c === undefined || rest.length < 2,
    ).counterexample,
  ).toEqual([{ a: 1 }, [2, 0], 0, 0, 0]);
});

test("a TestCase draws after an await, and its draws and notes are reported", async () => {
  const run = forAll(async (tc: TestCase) => {
    const low = tc.draw(any<u8>(), "low");
    await Promise.resolve();
    const high = tc.draw(integer(low, 999));
    tc.note("gap", { size: high - low });
    return low < 3 || high - low < 10;
  });
  await expect(run).rejects.toThrow("\n\n  low = 3\n  draw 2 = 13\n\nNotes:\n  gap { size: 10 }\n");
});

test("draw and TestCase say when they are used too late", async () => {
  expect(() => draw(integer())).toThrow("`draw` works in a property's parameters");
  expect(messageOf(await check(async (_x: u8) => draw(await Promise.resolve(integer()))))).toContain(
    "take a `TestCase` parameter",
  );
  let kept: TestCase | undefined;
  forAll((tc: TestCase) => void (kept = tc));
  expect(() => kept?.draw(integer())).toThrow("A `TestCase` was used after its case ended.");
});

test("a rejected case neither counts nor fails, while generating or shrinking", async () => {
  let passed = 0;
  const result = await check(async (x: i32) => {
    assume((await Promise.resolve(x)) % 2 === 0);
    passed++;
  });
  expect([result.ok, result.cases, passed]).toEqual([true, 256, 256]);
  expect(check((x: u8) => (assume(x > 50), x < 10)).counterexample).toEqual([51]);
});

test("a property that catches its own rejection does not pass by that", () => {
  const result = check((_x: i32) => {
    try {
      assume(false);
    } catch {
      return;
    }
  });
  expect([result.ok, result.cases]).toEqual([false, 0]);
});

test("too many rejections are an error that names the place", async () => {
  const never = any<i32>().filter(() => false);
  const byFilter = messageOf(check((_x = draw(never)) => true, { maxRejects: 20 }));
  expect(byFilter).toMatch(/^Too many cases were rejected: 21, while 0 of 256 passed\.\nThe filter at /);
  expect(lineNamedIn(byFilter)).toContain(".filter(");
  const byAssume = await check(
    async (x: i32) => {
      assume((await Promise.resolve(x)) === 0);
    },
    { edgeBias: 0.01 },
  );
  expect(lineNamedIn(messageOf(byAssume))).toContain("assume(");
  expect(() => forAll((_x: boolean) => assume(false))).toThrow("rejected: 2, while 0 of 256 passed");
});

test("the allowance for rejections grows with the cases", () => {
  let calls = 0;
  expect(check((_x: i32) => assume(calls++ % 10 === 0), { cases: 5000 }).ok).toBe(true);
});

test("a rejection in a nested run stays there, and a nested failure shrinks both runs", () => {
  const failure = failureOf(() =>
    forAll((outer: u8) => {
      forAll((inner: u8) => {
        assume(inner % 2 === 0);
        return outer < 7 || inner < 99;
      });
    }),
  );
  expect(failure.counterexample).toEqual([7]);
  expect(failure.cause).toMatchObject({ counterexample: [100] });
});
