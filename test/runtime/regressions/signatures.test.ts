/** A stored failure outlives changes to constructors, methods, draws and unions. */
import { beforeEach, expect, test } from "vitest";
import { check, integer, type Calls, type TestCase, type u8, type u32 } from "arbitype";
import { ScratchStore } from "../scratch.js";

let options: { persist: string };
let seen: unknown[];
let store: ScratchStore;
beforeEach(() => {
  store = new ScratchStore();
  options = { persist: store.persist };
  seen = [];
  return () => expect(store.warnings).toEqual([]);
});

/** Without the hash of its code, the line is as much the later properties' as its own. */
function stored({ ok }: { ok: boolean }): void {
  expect(ok).toBe(false);
  store.write(store.read().replace(/ @c=\w+/, ""));
}

// @derive Arbitrary
class Before {
  constructor(
    readonly price: u32,
    readonly count: u32,
  ) {}
}

// @derive Arbitrary
class After {
  constructor(
    readonly count: u32,
    readonly note: string,
    readonly price: u32,
  ) {}
}

test("a constructor's arguments match by name", () => {
  stored(check((line: Before) => line.count < 777, options));
  check((line: After) => void seen.push({ ...line }), options);
  expect(seen[0]).toEqual({ count: 777, note: "", price: 0 });
});

test("a method's arguments match by name", () => {
  stored(
    check(
      (calls: Calls<{ put(key: u32, value: u32): void }>) => calls.every(({ args }) => args[1] < 777),
      options,
    ),
  );
  check((calls: Calls<{ put(value: u32): void }>) => void seen.push(calls), options);
  expect(seen[0]).toEqual([{ method: "put", args: [777] }]);
});

test("named draws match by name, and a renamed one by position", () => {
  const numbers = integer(0, 1e6);
  stored(check((tc: TestCase) => tc.draw(numbers, "a") < 5 || tc.draw(numbers, "b") < 777, options));
  check((tc: TestCase) => void seen.push([tc.draw(numbers, "b"), tc.draw(numbers, "a")]), {
    ...options,
    cases: 1,
  });
  check((tc: TestCase) => void seen.push([tc.draw(numbers, "x"), tc.draw(numbers, "y")]), {
    ...options,
    cases: 1,
  });
  expect([seen[0], seen[2]]).toEqual([
    [777, 5],
    [5, 777],
  ]);
});

test("a union keeps to the arm that holds all of the stored fields", () => {
  stored(
    check((event: { id: u8 } | { id: u8; retry: u32 }) => !("retry" in event && event.retry > 776), options),
  );
  check((event: { id: u8 } | { id: u8; retry: u32; note: string }) => void seen.push(event), options);
  expect(seen[0]).toEqual({ id: 0, retry: 777, note: "" });
});
