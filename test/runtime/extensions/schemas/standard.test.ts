import { type } from "arktype";
import { Schema } from "effect";
import * as v from "valibot";
import { describe, expect, test } from "vitest";
import * as yup from "yup";
import { z } from "zod";
import * as mini from "zod/mini";
import { check, draw, forAll, fromSchema } from "arbitype";
import type { StandardSchema } from "../../../../runtime/types/standard-schema.js";
import { failureOf } from "../../failing.js";
import { ScratchStore } from "../../scratch.js";

const Category: z.ZodType = z.object({
  name: z.string().min(1),
  get children() {
    return z.array(Category);
  },
});
const Folder: v.GenericSchema = v.object({
  size: v.pipe(v.number(), v.integer(), v.minValue(1)),
  parent: v.nullable(v.lazy(() => Folder)),
});

const SCHEMAS: Record<string, Record<string, StandardSchema>> = {
  Zod: {
    user: z.object({
      id: z.uuid(),
      email: z.email(),
      age: z.int().min(18).max(130),
      nick: z.string().max(5).optional(),
    }),
    formats: z.tuple([
      z.url(),
      z.ipv4(),
      z.ipv6(),
      z.iso.date(),
      z.iso.time(),
      z.iso.datetime(),
      z.base64(),
      z.ulid(),
      z.e164(),
      z.nanoid(),
    ]),
    regexes: z.object({
      a: z.string().regex(/^[A-Z]{2}-\d{4}$/),
      b: z.string().startsWith("x").endsWith("y").length(6),
      c: z.string().lowercase(),
    }),
    bounds: z.object({
      a: z.number().gt(0).lt(1),
      b: z.int().multipleOf(7).negative(),
      c: z.array(z.boolean()).min(2).max(3),
    }),
    union: z.discriminatedUnion("kind", [
      z.object({ kind: z.literal("a"), n: z.int().positive() }),
      z.strictObject({ kind: z.literal("b") }),
    ]),
    recursion: Category,
    json: z.json(),
    natives: z.object({
      a: z.bigint().gt(5n).max(9n),
      b: z.date().min(new Date(0)),
      c: z.map(z.uuid(), z.int()).min(1),
      d: z.set(z.email()).max(2),
      e: z.int64(),
    }),
    records: z.object({
      a: z.record(z.string().min(2), z.int()),
      b: z.record(z.enum(["x", "y"]), z.int()),
      c: z.partialRecord(z.enum(["x"]), z.null()),
    }),
    intersection: z.intersection(
      z.object({ a: z.int().min(3) }),
      z.object({ a: z.int().max(4), b: z.string() }),
    ),
    transforms: z.object({
      a: z.iso.date().transform((text) => new Date(text)),
      b: z.int().default(3),
      c: z.uuid().brand("Id").nullish(),
    }),
  },
  Valibot: {
    user: v.object({
      id: v.pipe(v.string(), v.uuid()),
      email: v.pipe(v.string(), v.email()),
      age: v.pipe(v.number(), v.integer(), v.minValue(18)),
    }),
    formats: v.tuple([
      v.pipe(v.string(), v.isoDateTime()),
      v.pipe(v.string(), v.url()),
      v.pipe(v.string(), v.ipv4()),
      v.pipe(v.string(), v.hexColor()),
    ]),
    regexes: v.pipe(v.string(), v.regex(/^[a-c]+!$/i), v.minLength(4)),
    union: v.variant("kind", [
      v.object({ kind: v.literal("a"), n: v.pipe(v.number(), v.gtValue(1)) }),
      v.object({ kind: v.picklist(["b", "c"]) }),
    ]),
    recursion: Folder,
    natives: v.object({
      a: v.pipe(v.bigint(), v.minValue(5n)),
      b: v.pipe(v.date(), v.maxValue(new Date(0))),
      c: v.set(v.pipe(v.string(), v.uuid())),
    }),
    affixes: v.pipe(v.string(), v.startsWith("sk."), v.endsWith("_end")),
    transforms: v.pipe(v.string(), v.digits(), v.transform(Number)),
  },
  "Zod's odd formats, and Zod Mini": {
    urls: z.tuple([z.url({ protocol: /^postgres$/ }), z.url({ hostname: /^example\.com$/ }), z.httpUrl()]),
    others: z.object({ nothing: z.nan(), piped: z.string().trim().pipe(z.email()) }),
    mini: mini.object({ email: mini.email() }),
  },
  ArkType: {
    user: type({
      id: "string.uuid",
      email: "string.email",
      age: "18 <= number.integer <= 130",
      "nick?": "string <= 5",
    }),
    formats: type(["string.url", "string.ip.v4", "string.semver", "string.date.iso"]),
    regexes: type("/^a/ & /b$/"),
    union: type({ kind: "'a'", n: "number % 2" }).or({ kind: "'b'", list: "boolean[] >= 1" }),
    recursion: type.module({ node: { size: "number > 0", "next?": "node" } }).node,
    natives: type({ a: "bigint", b: "Date > 5" }),
    transforms: type("string.numeric").pipe((text) => [Number(text)]),
  },
};

describe.each(Object.entries(SCHEMAS))("%s", (_, schemas) => {
  test.each(Object.entries(schemas))("%s: values vary, and under 1 in 100 is refused", (_, schema) => {
    const counts = { tried: 0, refused: 0 };
    const validate = (value: unknown) => {
      const result = schema["~standard"].validate(value) as { issues?: unknown };
      counts.tried++;
      counts.refused += Number(result.issues !== undefined);
      return result;
    };
    const { vendor, jsonSchema } = schema["~standard"] as { vendor: string; jsonSchema?: unknown };
    const strategy = fromSchema(
      Object.create(schema, { "~standard": { value: { vendor, jsonSchema, validate } } }) as StandardSchema,
    );
    const result = check((_value = draw(strategy)) => {}, { cases: 400 });
    expect([result.ok, result.distinct > 30]).toEqual([true, true]);
    expect(counts.refused / counts.tried).toBeLessThan(0.01);
  });
});

test("the static type speaks where JSON Schema cannot", () => {
  const values = fromSchema(
    z.object({ site: z.instanceof(URL), either: z.union([z.undefined(), z.int()]) }),
  ).sample(40, { seed: 1 });
  expect(values.every(({ site }) => site instanceof URL)).toBe(true);
  expect(new Set(values.map(({ either }) => typeof either))).toEqual(new Set(["undefined", "number"]));
  expect(fromSchema(type({ all: type.instanceOf(Set).as<Set<1>>() })).sample(9, { seed: 1 })).toContainEqual({
    all: new Set([1]),
  });
});

test("a refinement is a precondition, and the value shrinks inside it", () => {
  const ranges = fromSchema(
    z.object({ from: z.int().min(10), to: z.int() }).refine(({ from, to }) => from < to),
  );
  expect(check((range = draw(ranges)) => range.to - range.from < 5).counterexample).toEqual([
    { from: 10, to: 15 },
  ]);
});

test("a failure is stored as the input, and replays through the schema as it is then", () => {
  const store = new ScratchStore();
  const run = (factor: number) => {
    const prices = fromSchema(
      z
        .int()
        .min(0)
        .transform((n) => n * factor),
    );
    return failureOf(() =>
      forAll((price = draw(prices)) => price < 700, {
        persist: store.persist,
        maxShrinks: factor === 100 ? 1000 : 0,
      }),
    ).message;
  };
  expect(run(100)).toContain("price = 700 /* from 7 */");
  expect(store.values()).toEqual(['[{"$made":"schema","from":[7]}]']);
  expect(run(1000)).toMatch(/stored at[^]*price = 7000 /);
});

test.each<[StandardSchema, string, unknown]>([
  [z.string().pipe(z.coerce.number()), '""', 0],
  [z.string().pipe(z.coerce.number()), '" 12"', 12],
  [z.coerce.number().int(), "7", 7],
  [z.url(), '"https://a.org/%20"', "https://a.org/%20"],
  [z.object({ a: z.string().optional() }), "{}", {}],
])("an input that an earlier release stored replays: %#", (schema, input, output) => {
  const store = new ScratchStore();
  const seen: unknown[] = [];
  const run = (holds: boolean) =>
    check((value = draw(fromSchema(schema))) => seen.push(value) > 0 && holds, {
      persist: store.persist,
      cases: 1,
    });
  run(false);
  store.write(store.read().replace(/"from":\[.*?\]\}\]/g, `"from":[${input}]}]`));
  seen.length = 0;
  run(true);
  expect([seen[0], store.warnings]).toEqual([output, []]);
});

test.each<[string, StandardSchema]>([
  [
    "a list with commas",
    z
      .string()
      .transform((text) => text.split(","))
      .pipe(z.array(z.email()).min(2)),
  ],
  [
    "JSON in Zod",
    z
      .string()
      .transform((text) => JSON.parse(text))
      .pipe(z.object({ a: z.email(), b: z.int() })),
  ],
  [
    "JSON in Valibot",
    v.pipe(v.string(), v.parseJson(), v.object({ a: v.pipe(v.string(), v.email()), b: v.number() })),
  ],
  [
    "Yup",
    yup.object({ a: yup.string().email().required(), b: yup.number().integer().moreThan(3).required() }),
  ],
])("%s gives values that keep to its rules", (_, schema) => {
  const values = fromSchema(schema)
    .sample(40, { seed: 1 })
    .map((value) => Object.values(value as object));
  expect(new Set(values.map(([first]) => first)).size).toBeGreaterThan(20);
  expect(values.filter((value) => !/@/.test(value[0]) || value.length < 2)).toEqual([]);
});

test("Yup gives a blank format, and each branch of a condition", () => {
  const Plan = yup.object({
    email: yup.string().email(),
    pro: yup.boolean().required(),
    seats: yup
      .number()
      .integer()
      .min(1)
      .max(3)
      .required()
      .when("pro", { is: true, then: (seats) => seats.max(100) }),
  });
  const { persist } = new ScratchStore();
  expect(
    check((plan = draw(fromSchema(Plan))) => plan.email !== "" || plan.seats <= 3, { persist })
      .counterexample,
  ).toEqual([{ email: "", pro: true, seats: 4 }]);
});

test.each<[string, StandardSchema, (input) => boolean]>([
  [
    "JSON",
    z.codec(z.string(), z.object({ a: z.int().max(5) }), {
      decode: (text) => JSON.parse(text),
      encode: String,
    }),
    (text) => text === '{"a":6}',
  ],
  ["a file", z.file().max(9), (file) => file?.size === 10],
])("near misses break a bound inside %s", (_, schema, isPast) => {
  expect(
    check((input = draw(fromSchema(schema, { invalid: true }))) => !isPast(input)).counterexample?.map(
      isPast,
    ),
  ).toEqual([true]);
});

test("an optional field of Effect is absent, undefined or present", () => {
  const Note = Schema.toStandardSchemaV1(
    Schema.toStandardJSONSchemaV1(Schema.Struct({ on: Schema.optional(Schema.Literal(1)) })),
  );
  expect(
    new Set(
      fromSchema(Note)
        .sample(40, { seed: 1 })
        .map((note) => Object.values(note).map(String).join()),
    ),
  ).toEqual(new Set(["", "undefined", "1"]));
});

test("a text may be longer in code units than a library that counts code points allows", () => {
  expect(
    check((text = draw(fromSchema(z.string().max(3)))) => text.length <= 3).counterexample?.[0],
  ).toHaveLength(4);
});

/** A schema of a library that is known only by its JSON Schema, and accepts anything. */
const described = (json: object, draft = "draft-2020-12") => ({
  "~standard": {
    vendor: "other",
    validate: (value: unknown) => ({ value }),
    jsonSchema: { input: ({ target }) => (target === draft ? json : expect.unreachable()) },
  },
});
const valuesOf = (schema: StandardSchema) =>
  [
    ...new Set(
      fromSchema(schema)
        .sample(60, { seed: 1 })
        .map((value) => JSON.stringify(value)),
    ),
  ].sort();
const ONE_TO_THREE = { type: "integer", minimum: 1, maximum: 3 };

test.each<[string, object, string[], string?]>([
  ["keywords beside a reference", { $defs: { n: ONE_TO_THREE }, $ref: "#/$defs/n", minimum: 3 }, ["3"]],
  ["a condition", { if: { type: "integer" }, then: { const: 1 }, else: { const: "a" } }, ['"a"', "1"]],
  ["an anchor", { $defs: { n: { $anchor: "n", const: 1 } }, $ref: "#n" }, ["1"]],
  ["an id", { $id: "https://a.test/x/root", $defs: { n: { $id: "n", const: 1 } }, $ref: "/x/n" }, ["1"]],
  ["an escaped pointer", { $defs: { "a/b~%": { const: 1 } }, $ref: "#/$defs/a~1b~0%25" }, ["1"]],
  [
    "a tuple that may be short",
    { type: "array", prefixItems: [{ const: 1 }, { const: 2 }], items: false, minItems: 1 },
    ["[1,2]", "[1]"],
  ],
  [
    "a tuple of draft 7",
    { type: "array", items: [{ const: 1 }], additionalItems: false },
    ["[1]", "[]"],
    "draft-07",
  ],
  [
    "a reference of draft 7",
    { definitions: { n: ONE_TO_THREE }, $ref: "#/definitions/n", minimum: 3 },
    ["1", "2", "3"],
    "draft-07",
  ],
])("a JSON Schema may have %s", (_, json, values, draft) => {
  expect(valuesOf(described(json, draft))).toEqual(values);
});

test.each([
  [{ $ref: "https://a.test/other" }, "`$ref` points to https://a.test/other, which is not in the document"],
  [{ $dynamicRef: "#n" }, "`$dynamicRef` is not supported"],
  [{ allOf: [{ $ref: "#" }], type: "null" }, "`$ref` leads back to its own schema"],
])("%j is refused by keyword", (json, message) => {
  expect(() => fromSchema(described(json))).toThrow(message);
});

test("a schema that is only partly covered says so once, and is never exhausted", () => {
  const { warnings } = new ScratchStore();
  const tokens = fromSchema(z.jwt());
  for (const seed of [1, 2]) expect(check((_token = draw(tokens)) => {}, { seed }).exhausted).toBe(false);
  expect(warnings.filter((line) => line.includes("a JWT has one header"))).toHaveLength(1);
});

test("a preprocessed value gets the code's own words, and is never exhausted", () => {
  const Checkbox = z.preprocess((text) => text === "on", z.boolean());
  expect(check((_on = draw(fromSchema(Checkbox))) => true)).toMatchObject({ ok: true, exhausted: false });
  expect(check((on = draw(fromSchema(Checkbox))) => !on).counterexample).toEqual([true]);
});

test("a refinement that crashes is warned of once, with its input", () => {
  const { warnings } = new ScratchStore();
  const units = fromSchema(z.enum(["1", "x"]).refine((text) => BigInt(text) > 0n));
  expect(new Set(units.sample(20, { seed: 1 }))).toEqual(new Set(["1"]));
  expect(warnings).toEqual([expect.stringMatching(/A schema threw[^]*"x"\nSyntaxError/)]);
});

test("a library whose `validate` is always async is asked through `validateSync`", () => {
  const validateSync = (value: unknown) => {
    if (value === false) throw Object.assign(new Error("No."), { name: "ValidationError" });
    return value;
  };
  const { "~standard": standard } = described({ type: "boolean" });
  const schema = { validateSync, "~standard": { ...standard, validate: async () => ({}) } };
  expect(valuesOf(schema)).toEqual(["true"]);
});

test("near misses break each rule in turn, and shrink to the one that a guard lets through", () => {
  const Booking = z
    .strictObject({
      room: z.enum(["one", "two"]),
      nights: z.int().min(1).max(30),
      code: z.string().regex(/^[A-Z]{3}$/),
      guests: z.array(z.string().max(4)).min(1).max(3),
    })
    .refine(({ room, guests }) => room === "two" || guests.length === 1);
  const misses = fromSchema(Booking, { invalid: true });
  const broken = new Set<string>();
  forAll((body = draw(misses)) => {
    for (const { path, code } of Booking.safeParse(body).error!.issues)
      broken.add(`${String(path[0] ?? "")}${path.length > 1 ? "[]" : ""} ${code}`);
  });
  const rules =
    "room invalid_value,nights too_small,nights too_big,nights invalid_type,code invalid_format,guests too_small,guests too_big,guests[] too_big, unrecognized_keys, invalid_type, custom";
  expect([...broken]).toEqual(expect.arrayContaining(rules.split(",")));
  const { counterexample } = check((body = draw(misses)) => (body as { nights?: unknown })?.nights !== 31);
  expect(counterexample).toEqual([{ room: "one", nights: 31, code: "AAA", guests: [""] }]);
});

test("what cannot be used is refused", () => {
  expect(() => fromSchema(z.string().refine(async () => true)).sample(1)).toThrow("has an async refinement");
  expect(() => fromSchema({} as never)).toThrow("The argument of `fromSchema` must be a Standard Schema");
});

test("a transform that throws refuses its input", () => {
  const parsed = z.enum(["1", "{"]).transform((text) => JSON.parse(text) as unknown);
  expect(new Set(fromSchema(parsed).sample(20, { seed: 1 }))).toEqual(new Set([1]));
});
