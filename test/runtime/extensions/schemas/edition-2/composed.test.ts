/** The oracle is each library's own `validate`, on schemas that are put together at random. */
import { type } from "arktype";
import { Schema } from "effect";
import * as v from "valibot";
import { expect, test } from "vitest";
import * as yup from "yup";
import { z } from "zod";
import { z as z3 } from "zod3";
import {
  any,
  fromSchema,
  type Even,
  type Int,
  type MultipleOf,
  type NonZero,
  type Odd,
  type Positive,
} from "arbitype";

const zodOf = (z) => ({
  leaves: [
    z.number().int().min(-20).max(20).multipleOf(-5),
    z
      .string()
      .regex(/^[a-c]{2}$/)
      .toUpperCase()
      .regex(/^[A-C]+$/),
    z.string().min(1).max(3).trim(),
    z.enum(["a", "b"]),
    z.boolean(),
  ],
  wrappers: [
    (one) => one.optional(),
    (one) => z.array(one).min(1).max(2),
    (one, other) => z.object({ one, other }),
    (one, other) => z.tuple([one, other]),
    (one, other) => z.union([one, other]),
    (one) => z.lazy(() => one),
    (one) => one.nullable().refine((value) => value !== null),
  ],
});
const LIBRARIES = {
  zod: zodOf(z),
  zod3: zodOf(z3),
  valibot: {
    leaves: [
      v.pipe(v.number(), v.integer(), v.minValue(-20), v.maxValue(20), v.multipleOf(-5)),
      v.pipe(v.string(), v.regex(/^[a-c]{2}$/), v.toUpperCase(), v.regex(/^[A-C]+$/)),
      v.pipe(
        v.lazy(() => v.string()),
        v.length(7),
      ),
      v.pipe(v.nonNullable(v.nullable(v.number())), v.minValue(1000), v.maxValue(1001)),
      v.picklist(["a", "b"]),
    ],
    wrappers: [
      (one) => v.optional(one),
      (one) => v.pipe(v.array(one), v.minLength(1), v.maxLength(2)),
      (one, other) => v.object({ one, other }),
      (one, other) => v.tuple([one, other]),
      (one, other) => v.union([one, other]),
      (one) => v.lazy(() => one),
      (one) => v.nonNullable(v.nullable(one)),
    ],
  },
};

type Recipe = { leaf: Int<0, 4>; steps: [Step, Step, Step] };
type Step = { wrapper: Int<0, 6>; other: Int<0, 4> } | undefined;

const ofEffect = (schema) => Schema.toStandardSchemaV1(Schema.toStandardJSONSchemaV1(schema));

const isValid = (schema, input) => !schema["~standard"].validate(input).issues;

/** The schema judges each value that is made, so it refuses few if its rules were read. */
function expectBuilt(schema, label) {
  const standard = schema["~standard"];
  const verdicts: boolean[] = [];
  const validate = (input) => {
    const result = standard.validate(input);
    return (verdicts.push(!result.issues), result);
  };
  const watched = new Proxy(schema, {
    get: (_, key) =>
      key === "~standard" ? Object.create(standard, { validate: { value: validate } }) : schema[key],
  });
  expect(fromSchema(watched).sample(30, { seed: 1 }), label).toHaveLength(30);
  expect(verdicts.filter((isAccepted) => !isAccepted).length, label).toBeLessThan(90);
}

test.each(Object.entries(LIBRARIES))(
  "%s accepts what is made for composed schemas, and refuses their near misses",
  (_, { leaves, wrappers }) => {
    for (const recipe of any<Recipe>().sample(60, { seed: 1 })) {
      const schema = recipe.steps.reduce(
        (one, step) => (step ? wrappers[step.wrapper](one, leaves[step.other]) : one),
        leaves[recipe.leaf],
      );
      expectBuilt(schema, JSON.stringify(recipe));
      const misses = fromSchema(schema, { invalid: true }).sample(20, { seed: 1 });
      expect(
        misses.filter((input) => isValid(schema, input)),
        JSON.stringify(recipe),
      ).toEqual([]);
    }
  },
);

test.each([
  ["ArkType's regex flags", type(/^[a-c]{6}$/i)],
  ["ArkType's items after a rest", type(["boolean", "...", "string[]", "number"])],
  [
    "Effect's checked number",
    ofEffect(Schema.Number.check(Schema.isBetween({ minimum: 1000, maximum: 1001 }))),
  ],
  ["Effect's pattern with flags", ofEffect(Schema.String.check(Schema.isPattern(/^[a-c]{6}$/i)))],
  ["Effect's JSON text", ofEffect(Schema.fromJsonString(Schema.Struct({ on: Schema.Boolean })))],
  ["Yup's date bounds as texts", yup.date().min("2024-01-01").max("2024-01-02").required()],
  ["Yup's precision", yup.string().datetime({ precision: 4 }).required()],
])("%s are built", (name, schema) => expectBuilt(schema, name));

test("a near miss of `xor` may fit both arms", () => {
  const schema = z.xor([z.int().min(0).max(500), z.int().min(500).max(1000)]);
  expect(fromSchema(schema, { invalid: true }).sample(300, { seed: 1 })).toContain(500);
});

export const Step3 = z.int().min(0).max(60).multipleOf(3);
type Plain = MultipleOf<Int<0, 60>, 3>;
type Inferred = z.infer<typeof Step3>;
type Parsed = ReturnType<typeof Step3.parse>;
type Stacks<T extends number> = [
  T,
  Odd<T>,
  Even<T>,
  MultipleOf<T, 5>,
  Positive<T>,
  Odd<MultipleOf<T, 5>>,
  MultipleOf<Even<T>, 4>,
  Positive<Even<MultipleOf<T, 7>>>,
  NonZero<Odd<T>>,
];

test("a stack of wrappers has the same values over a schema as over its type", () => {
  const valuesOf = (strategy) => {
    const rows = strategy.sample(600, { seed: 1 });
    return rows[0].map((_, at) => new Set(rows.map((row) => row[at])));
  };
  const plain = valuesOf(any<Stacks<Plain>>());
  expect(plain[5]).toEqual(new Set([15, 45]));
  expect(valuesOf(any<Stacks<Inferred>>())).toEqual(plain);
  expect(valuesOf(any<Stacks<Parsed>>())).toEqual(plain);
});

test("a rule that is a function takes a template literal from the static type", () => {
  const texts = fromSchema(z.custom<`${number}px`>()).sample(10, { seed: 1 });
  expect(texts.filter((text) => !/\dpx$/.test(text))).toEqual([]);
});
