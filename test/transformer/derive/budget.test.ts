/** Each level of these types reaches the one below along several ways, so a walk that shares no work never ends. */
import { expect, test } from "vitest";
import { Budget, MAX_STEPS } from "../../../transformer/derive/syntax/budget.js";
import { MemoryProject } from "../memory-project.js";

function project(first: string, next: string, levels: number, last: string): MemoryProject {
  const chain = Array.from({ length: levels }, (_, at) =>
    next.replaceAll("NEXT", `L${at + 1}`).replaceAll("LAST", `L${at}`),
  );
  return new MemoryProject({
    "main.ts": `import { any } from "arbitype";
/** @minimum 7 @maximum 7 */ type Seven = number;
${[first, ...chain].join("\n")}
export const values = any<${last.replace("LAST", `L${levels}`)}>().sample(3);`,
  });
}

test.each([
  ["type L0<T> = { a: T };", "type NEXT<T> = LAST<T> | LAST<T>;", 40, "LAST<Seven>"],
  ["type L0<T> = { a: T };", "type NEXT<T> = LAST<T | T>;", 40, "LAST<Seven>"],
  ["type L0 = { a: Seven };", 'type NEXT = Pick<LAST, "a"> & Omit<LAST, "a">;', 40, "LAST"],
  [
    "type L0<A, B, C, D> = { v: A; w: B } extends { v: infer V; w: B } ? { a: V } : never;",
    "type NEXT<A, B, C, D> = LAST<A, B, C, D>;",
    40,
    "LAST<Seven, 1, 2, 3>",
  ],
  [
    "interface L0<T> { a: T }",
    "interface NEXTx<T> extends LAST<T> {} interface NEXTy<T> extends LAST<T> {} interface NEXT<T> extends NEXTx<T>, NEXTy<T> {}",
    16,
    "LAST<Seven>",
  ],
])("%s then %s", (first, next, levels, last) => {
  expect(project(first, next, levels, last).run().values).toEqual(Array(3).fill({ a: 7 }));
});

test("a type whose syntax cannot be shared is refused by name", () => {
  const doubling = project(
    "type L0<T> = { a: T };",
    "type NEXT<T> = LAST<T | null> | LAST<null | T>;",
    40,
    "LAST<Seven>",
  );
  expect(doubling.errors()).toEqual([
    expect.stringContaining(`Cannot derive \`L40<Seven>\`: reading it takes over ${MAX_STEPS} steps`),
  ]);
});

test("each type has a budget of its own, and work outside any has none", () => {
  const budget = new Budget();
  const spend = (steps: number) => () =>
    budget.during(
      () => "`T`",
      () => budget.spend(steps),
    );
  budget.spend(2 * MAX_STEPS);
  expect(spend(MAX_STEPS + 1)).toThrow("Cannot derive `T`");
  expect(spend(MAX_STEPS)).not.toThrow();
});
