/** The oracle is each schema's own `validate`: whatever candidate it accepts, our strategy must be able to make. */
import * as v from "valibot";
import { describe, expect, test, vi } from "vitest";
import { z } from "zod";
import { z as z3 } from "zod3";
import { any, fromSchema, type Int, type Json, type Matching } from "arbitype";
import { accepts } from "../../../../runtime/choices/fitting.js";
import { print } from "../../../../runtime/values/print.js";

type Scalar =
  undefined | null | boolean | Int<-9, 12> | number | bigint | Date | Matching<"[a-cA-C0-2 ]{0,4}"> | string;
type Small = undefined | null | Int<0, 3> | "a" | "b";
const CANDIDATES = [
  ...any<Scalar>().sample(500, { seed: 1 }),
  ...any<
    Small[] | [Small, Small] | { a?: Small; b?: Small } | Set<Small> | Map<Small, Small> | Json
  >().sample(500, { seed: 1 }),
  // An integer is never written -0, and nothing but a library takes 1.0000000000000002 for a multiple.
].filter((value) => !/-0\b|\.(?:0{9}|9{9})|e-\d/u.test(print(value)));

/** Every text that is one edit from a valid one. Those that are still valid lie at the edge of the rule. */
const editsOf = (values) =>
  values
    .filter((value) => typeof value === "string" && value.length < 60)
    .flatMap((text) =>
      [...text, ""].flatMap((_, at) =>
        ["", ..."aZ09 '+-_.:/=%ж😀"].flatMap((part) =>
          [0, 1].map((cut) => [...text].toSpliced(at, cut, part).join("")),
        ),
      ),
    );

const [zs, zn, vs, vn] = [
  z.string(),
  z.int().min(1).max(2),
  v.string(),
  v.pipe(v.number(), v.integer(), v.minValue(1), v.maxValue(2)),
];
const zodFormats =
  "email guid uuid url emoji nanoid cuid cuid2 ulid xid ksuid ipv4 ipv6 mac cidrv4 cidrv6 base64 base64url e164 creditCard iban jwt hostname hex currencyCode";
const text = (...actions) => v.pipe(vs, ...actions);
const valibotFormats =
  "base64 bic creditCard cuid2 decimal digits domain email emoji empty hexadecimal hexColor imei ip ipv4 ipv6 isbn isrc isoDate isoDateTime isoDateTimeSecond isoTime isoTimeSecond isoTimestamp isoWeek jwsCompact ksuid mac mac48 mac64 nanoid nonEmpty nonTrimmed octal rfcEmail slug trimmed ulid url uuid";

// prettier-ignore
const ZOD = [
  ...zodFormats.split(" ").map((name) => z[name]()), z.iso.date(), z.iso.time(), z.iso.datetime(), z.iso.duration(), z.hash("md5"), z.httpUrl(),
  zs.min(1).max(3), zs.length(2), zs.max(5e6), zs.regex(/^[a-c]+$/i), zs.includes("b").endsWith("c").startsWith("a"), zs.lowercase(), zs.uppercase(),
  z.number().gt(0).lte(5), z.number().multipleOf(0.5).min(-9).max(9), z.int32(), z.float32(), z.bigint().lt(3n), z.uint64(), z.date().min(new Date(0)), z.boolean(),
  z.symbol(), z.undefined(), z.void(), z.null(), z.nan(), z.any(), z.unknown(), z.literal([1, 2n, null]), z.enum(["a", "b"]), z.templateLiteral(["a", zn]),
  z.array(zn.optional()).max(2), z.tuple([zn, zs.optional()]), z.tuple([zn], z.null()), z.set(zn).min(1), z.set(zs).size(1), z.map(zs, zn).max(1),
  z.strictObject({ a: zn.nullish(), b: zs.exactOptional(), c: z.never().optional() }), z.looseObject({ a: zn }), z.record(zs, zn.optional()), z.partialRecord(z.enum(["a", "b"]), zn),
  z.union([zn, zs]), z.xor([zn, z.null()]), z.intersection(z.int().min(3), z.int().max(5)), zn.default(1), zn.prefault(2), zn.optional().nonoptional(), zn.readonly(),
  z.lazy(() => zn), z.success(zn), zs.pipe(zs.min(2)), zs.transform((s) => s.length), z.stringbool(), z.file().mime(["text/csv"]).min(2).max(9),
];
/** These accept inputs that are not made, but give nothing that is not. */
// prettier-ignore
const ZOD_CONVERTING = [z.coerce.number().int().min(1).max(3), z.coerce.boolean(), zn.catch(-1), z.preprocess((value) => (typeof value === "string" ? Number(value) : value), zn), zs.pipe(z.coerce.number().int().min(1).max(3)), zs.trim().pipe(z.enum(["a", "b"]))];
// prettier-ignore
const VALIBOT = [
  ...valibotFormats.split(" ").map((name) => text(v[name]())), text(v.hash(["md5"])), text(v.minLength(1), v.maxLength(3)), text(v.length(2)), text(v.regex(/^[a-c]+$/i)),
  text(v.includes("b"), v.endsWith("c"), v.startsWith("a")), text(v.value("a")), text(v.values(["a", "b"])), text(v.parseBoolean()), v.number(), vn, v.pipe(v.number(), v.finite(), v.gtValue(0), v.ltValue(5)),
  v.pipe(v.number(), v.safeInteger(), v.multipleOf(3)), v.bigint(), v.date(), v.boolean(), v.symbol(), v.undefined(), v.void(), v.null(), v.nan(), v.any(), v.unknown(), v.literal(2n), v.picklist(["a", 1]),
  v.enum({ A: "a" }), v.array(v.optional(vn)), v.strictTuple([vn, v.optional(vs)]), v.looseTuple([vn]), v.tupleWithRest([vn], v.null()), v.pipe(v.set(vn), v.minSize(1), v.maxSize(2)), v.pipe(v.map(vs, vn), v.size(1)),
  v.strictObject({ a: v.nullish(vn), b: v.exactOptional(vs), c: v.optional(v.never()) }), v.looseObject({ a: v.undefinedable(vn) }), v.objectWithRest({}, vn), v.pipe(v.record(vs, vn), v.minEntries(1), v.maxEntries(2)),
  v.union([vn, vs]), v.variant("a", [v.strictObject({ a: v.literal("a") })]), v.intersect([vn, v.literal(1)]), v.nonNullable(v.nullable(vn)), v.nonNullish(v.nullish(vn)), v.nonOptional(v.optional(vn)),
  v.lazy(() => vn), v.blob(), v.pipe(v.file(), v.mimeType(["text/csv"])),
];
// prettier-ignore
const VALIBOT_CONVERTING = [v.fallback(vn, -1), text(v.toNumber(), v.integer(), v.minValue(1), v.maxValue(3)), text(v.transform(Number), vn), v.object({ a: vn }), v.tuple([vn])];
// prettier-ignore
const ZOD_3 = [
  ..."email url uuid nanoid cuid cuid2 ulid emoji date time datetime duration ip cidr base64 base64url jwt".split(" ").map((name) => z3.string()[name]()), z3.string().min(1).max(3), z3.number(), z3.number().int().positive().max(5),
  z3.bigint(), z3.date(), z3.nativeEnum({ A: 1 }), z3.array(z3.boolean().nullish()).length(2), z3.object({ a: z3.literal(1).default(1) }).strict(), z3.record(z3.null()), z3.set(z3.enum(["a", "b"])), z3.string().pipe(z3.string().min(2)),
];

const validate = (schema, value) => schema["~standard"].validate(value);
/** A library may take a date, a set or a list for an object with no keys, or for `unknown`. */
const isPlain = (value) => !/Set|Map|Date/.test(print(value)) && !print(value).includes("__proto__");
const rows = (schemas) =>
  schemas.map((schema, at) => [
    `${at} ${schema._zod?.def.format ?? schema.pipe?.at?.(-1).type ?? schema.type ?? schema._def.checks?.[0]?.kind}`,
    schema,
  ]);

describe.each([
  ["Zod", ZOD],
  ["Valibot", VALIBOT],
  ["Zod 3", ZOD_3],
])("%s", (_, schemas) => {
  test.each(rows(schemas))("%s: what it accepts can be made, and what is made is accepted", (_, schema) => {
    vi.spyOn(console, "warn").mockImplementation(() => {});
    const { inner } = fromSchema(schema);
    const takesAnything = [Symbol(), {}, { a: 1, z: Symbol() }, [1, Symbol()]].some(
      (value) => !validate(schema, value).issues,
    );
    const isListForObject = (value) => Array.isArray(value) && /object|record/.test(schema.type);
    const near = editsOf(inner.sample(4, { seed: 2 }));
    const valid = [...CANDIDATES, ...(fromSchema(schema).gaps.length > 0 ? [] : near)]
      .filter((value) => !isListForObject(value))
      .filter(
        (value) =>
          !validate(schema, value).issues &&
          (isPlain(value) || !takesAnything) &&
          !/proto|constructor/.test(print(value)),
      );
    expect(valid.filter((value) => !accepts(inner, value)).slice(0, 3)).toEqual([]);
    const refused = inner.sample(100, { seed: 1 }).filter((value) => validate(schema, value).issues);
    expect(refused.slice(3, 6)).toEqual([]);
  });
});

test.each(rows([...ZOD_CONVERTING, ...VALIBOT_CONVERTING]))(
  "%s: a conversion gives all that it can",
  (_, schema) => {
    const outputs = (values) => [...new Set(values.map((value) => print(value)))];
    const possible = CANDIDATES.map((value) => validate(schema, value)).flatMap((result) =>
      result.issues || "then" in result ? [] : [result.value],
    );
    expect(outputs(fromSchema(schema).sample(200, { seed: 1 }))).toEqual(
      expect.arrayContaining(outputs(possible)),
    );
  },
);

/** Every `type`, `check` and `format` in the schemas. */
function wordsIn(schemas) {
  const reached = new Set(schemas);
  const words = new Set();
  for (const node of reached) {
    const own = node._zod?.def ?? node;
    for (const word of [own.type, own.check]) words.add(word);
    for (const part of Object.values(own)) if (typeof part === "object" && part !== null) reached.add(part);
  }
  return words;
}

test("every kind of schema and check that Zod exports is tried above, or is a function that can only filter", () => {
  const made = (name) => {
    try {
      const { def } = z[name](zs, zs)._zod;
      return [def.type, def.check];
    } catch {
      return [];
    }
  };
  const names = Object.keys(z).filter((name) => /^[a-z_]/.test(name) && !/Async|config|ErrorMap/.test(name));
  const tried = wordsIn([...ZOD, ...ZOD_CONVERTING]);
  const others = [...new Set(names.flatMap(made))].filter(
    (word) => typeof word === "string" && !tried.has(word),
  );
  expect(others.sort()).toEqual(["custom", "describe", "function", "meta", "promise", "property"]);
});

test("every schema and validation that Valibot exports is tried above, or is known to filter", () => {
  const made = (name) => {
    try {
      const { kind, type } = v[name]([], vs);
      return /^(?:schema|validation)$/.test(kind) ? [type] : [];
    } catch {
      return [];
    }
  };
  const tried = wordsIn([...VALIBOT, ...VALIBOT_CONVERTING]);
  const filters =
    /^not_|check|_item$|(?:words|bytes|graphemes|code_points)$|^(?:custom|entries|excludes|function|instance|promise)$/;
  const types = Object.keys(v)
    .filter((name) => /^[a-z]/.test(name) && !/Async|Config|Message/.test(name))
    .flatMap(made);
  expect(types.filter((type) => !tried.has(type) && !filters.test(type))).toEqual([]);
});
