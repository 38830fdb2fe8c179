import { expect, test } from "vitest";
import { check, forAll, type Calls, type u8 } from "arbitype";
import { failureOf } from "../../failing.js";

test("arguments that its type does not declare make no difference", () => {
  forAll((xs: u8[], f: (x: u8) => u8) => expect(xs.map(f)).toEqual(xs.map((x) => f(x))));
  forAll((xs: u8[], f: (...args: [u8]) => u8) => expect(xs.map(f)).toEqual(xs.map((x) => f(x))));
  forAll((f: (x: u8, y?: u8) => u8) => f(1) === f(1, undefined));
});

test("each argument that it does declare can", () => {
  expect(check((f: (x: u8, y?: u8) => u8) => f(1) === f(1, 2)).ok).toBe(false);
  expect(check((f: (...xs: u8[]) => u8) => f(1, 2, 3) === f(1, 2, 4)).ok).toBe(false);
});

test("it returns the same object until that is changed or used up", () => {
  forAll((f: () => { items: u8[] }) => f() === f());
  forAll((f: () => u8[]) => {
    const { length } = f();
    f().push(1);
    return f().length === length;
  });
  forAll((keys: () => IterableIterator<u8>) => expect([...keys()]).toEqual([...keys()]));
});

test("two targets of one call get equal results from a callback", () => {
  const target = { pull: (next: () => u8[]) => next().push(1) };
  forAll((calls: Calls<typeof target>) => calls.every((call) => call.on(target) === call.on(target)));
});

test("it prints as a table of its calls", () => {
  expect(failureOf(() => forAll((f: (x: u8) => u8) => f(1) === f(2))).message).toContain(
    "f = (a0) => [[[1], 0], [[2], 1]].find(([known]) => isDeepStrictEqual(known, [a0]))?.[1]",
  );
});

test("a chain of calls prints in linear space", () => {
  interface Query {
    where(): Query;
  }
  const { message } = failureOf(() =>
    forAll((query: Query) => {
      for (let step = 0; step < 16; step++) query = query.where();
      return false;
    }),
  );
  expect(message.match(/where/g)?.length).toBeLessThan(20);
});
