import { describe, expect, onTestFinished, test, vi } from "vitest";
import { draw, forAll, integer, type i32, type u8 } from "arbitype";
import { property } from "arbitype/vitest";

const declarations = vi.hoisted(() => ({ held: undefined as unknown[][] | undefined }));
vi.mock("vitest", async (importOriginal) => {
  const original = await importOriginal<typeof import("vitest")>();
  const apply = (real: typeof original.test, self: unknown, args: unknown[]) =>
    declarations.held ? declarations.held.push(args) : Reflect.apply(real, self, args);
  return { ...original, test: new Proxy(original.test, { apply }) };
});

describe("property", () => {
  const calls = { plain: 0, skipped: 0 };
  property("runs with its options", (_x: i32) => void calls.plain++, { cases: 7 });
  property.skip("is skipped", (_x: i32) => void calls.skipped++);
  property.concurrent.skip("is skipped after another modifier", (_x: i32) => void calls.skipped++);
  test("has run the one and not the others", () => expect(calls).toEqual({ plain: 7, skipped: 0 }));

  // Each waits for the other, so they pass only if they run together.
  const arrived = new Set<string>();
  const meet = (name: string) => (
    arrived.add(name),
    vi.waitUntil(() => arrived.size === 2, { timeout: 30_000 })
  );
  property.concurrent("meets the second", (_flag: boolean) => meet("first"));
  property.concurrent("meets the first", (_flag: boolean) => meet("second"));
});

describe("the test that it declares", () => {
  type Declared = [name: string, modifiers: object, run: (context: object) => unknown];

  /** Declares with a stand-in for Vitest's `test`, since a real `only` or a real failure would spoil this run. */
  function declared(declare: () => void): Declared {
    declarations.held = [];
    declare();
    const [first] = declarations.held;
    declarations.held = undefined;
    return first as Declared;
  }

  test("carries its modifiers", () => {
    const [name, modifiers] = declared(() => property.only.concurrent("name", (_x: u8) => true));
    expect([name, modifiers]).toEqual(["name", { only: true, concurrent: true }]);
  });

  test("takes its own time-out", () => {
    expect(declared(() => property("a", (_x: u8) => true, 9000))[1]).toEqual({ timeout: 9000 });
    const [, options, run] = declared(() => property("b", (_x: u8) => true, { testTimeout: 7, cases: 1 }));
    expect([options, run({ task: { timeout: 0 } })]).toEqual([{ timeout: 7 }, undefined]);
  });

  test("refuses options that are no object", () => {
    const [, , run] = declared(() => property("null", (_x: u8) => true, null as never));
    expect(() => run({ task: { timeout: 0 } })).toThrow("Expected an object");
  });

  test("fails with the minimum", () => {
    const [, , run] = declared(() => property("fails", (x: u8) => x < 200));
    expect(() => run({ task: { timeout: 0 } })).toThrow("x = 200");
  });

  test("stops shrinking before its time-out", () => {
    let seconds = 0;
    const clock = vi.spyOn(process, "uptime").mockImplementation(() => seconds);
    onTestFinished(() => clock.mockRestore());
    const [, , run] = declared(() =>
      property("is slow", (x: i32) => ((seconds += 0.25), x < 99_999), { examples: [[2e9]] }),
    );
    expect(() => run({ task: { timeout: 5000 } })).toThrow("Shrinking stopped early, at its time limit");
    expect(seconds).toBeLessThan(5);
  });
});

const withLimit = test.extend<{ limit: number }>({ limit: 9 });
withLimit("forAll sees a fixture", ({ limit }) => {
  forAll((x = draw(integer(0, limit))) => expect(x).toBeLessThanOrEqual(9));
});

test.each([2, 3])("forAll sees the row %i of a table", (factor) => {
  forAll((x: u8) => expect((x * factor) % factor).toBe(0));
});

test("the clean-up that `rejects` adds is not blamed for a failure", async () => {
  const failing = forAll(async (on: boolean) => await expect(Promise.reject(on)).rejects.toBe(false));
  await expect(failing).rejects.toThrow(/on = true(?![^]*onTestFinished)/);
});
