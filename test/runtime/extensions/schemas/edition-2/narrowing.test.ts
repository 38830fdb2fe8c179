import { expect, test } from "vitest";
import { z } from "zod";
import { any, fromSchema, type MultipleOf, type Odd } from "arbitype";
import { merged } from "../../../../../runtime/extensions/schemas/libraries/json-schema.js";

export const Threes = z.object({ n: z.number().int().min(0).max(30).multipleOf(3) });
type Threes = z.infer<typeof Threes>;

test.each([
  ["Odd", any<Threes & { n: Odd<number> }>(), [3, 9, 15, 21, 27]],
  ["MultipleOf", any<Threes & { n: MultipleOf<number, 2.5> }>(), [0, 15, 30]],
  ["a negative step", fromSchema(z.object({ n: z.number().min(0).max(10).multipleOf(-5) })), [0, 5, 10]],
])("the steps of a schema add up with %s", (_, strategy, values) => {
  expect([...new Set(strategy.sample(200, { seed: 1 }).map(({ n }) => n))].sort((a, b) => a - b)).toEqual(
    values,
  );
});

test("two JSON Schemas add up to their stricter limits", () => {
  expect(
    merged(
      { minimum: 1, exclusiveMaximum: 9, multipleOf: 4, minLength: 1, maxItems: 5 },
      { minimum: 2, exclusiveMaximum: 20, multipleOf: 6, minLength: 3, maxItems: 7, maxProperties: 2 },
    ),
  ).toEqual({ minimum: 2, exclusiveMaximum: 9, multipleOf: 12, minLength: 3, maxItems: 5, maxProperties: 2 });
});
