/**
 * The properties whose failures are recorded for a release, as source text. A release that cannot compile or run one
 * goes without it. Each is a type, or a whole property that hands its values to `see`.
 */

export interface Family {
  head: string;
  /** Each has its own line, which may start with declarations. */
  subjects: { title: string; before?: string; property: string }[];
}

const rows = (text: string): string[] => text.trim().split(/\s*(?:\n|;;)\s*/);
const ofType = (type: string): string => (type.includes("see(") ? type : `(x: ${type}) => see(x)`);
const family = (head: string, text: string): Family => ({
  head,
  subjects: rows(text).map((title) => ({ title, property: ofType(title) })),
});

/** `uses` are the types or properties that are made from each schema, which they call `$`. */
function schemas(head: string, ...groups: [uses: string[], schemas: string][]): Family {
  const all = groups.flatMap(([uses, text]) =>
    rows(text).flatMap((schema) => uses.map((use) => [use, schema])),
  );
  return {
    head,
    subjects: all.map(([use, schema], at) => ({
      title: `${use} of ${schema}`,
      before: `const S${at} = ${schema};`,
      property: ofType(use.replaceAll("$", `S${at}`)),
    })),
  };
}

const each = (names: string, write: (name: string) => string): string =>
  names.split(" ").map(write).join("\n");
const DRAWN = "(x = a.draw(a.fromSchema($))) => see(x)";
const INVALID = "(x = a.draw(a.fromSchema($, { invalid: true }))) => see(x)";
const partsOf = (type: string): string[] => [
  `Pick<${type}, "from">`,
  `Omit<${type}, "note">`,
  `${type}["from"]`,
  `Partial<${type}>`,
  `Required<${type}>`,
  `${type} & { more: boolean }`,
  `${type}[]`,
];

export const FAMILIES: Record<string, Family> = {
  scalars: family(
    'enum Colour { Red, Green = 5 } enum Word { A = "a", B = "b" }\n/** @minimum 1 @maximum 9 */ type Digit = number;',
    `number ;; boolean ;; string ;; bigint ;; symbol ;; null | undefined ;; 1 | "a" | 2n ;; Colour ;; Word ;; Digit
    ${each("u8 u16 u32 u64 u128 i8 i16 i32 i64 i128 usize f32 f64 char AnyString Email Uuid Json AnyDate", (name) => `a.${name}`)}
    a.Int<-5, 5> ;; a.Matching<"[a-f]{2}-[0-9]+"> ;; \`id-\${number}\` ;; \`\${string}@\${a.u8}\` ;; Uppercase<string>
    ${each("Positive Negative NonNegative NonZero Even Odd", (name) => `a.${name}<a.i32>`)}
    a.Min<number, 5> ;; a.Max<bigint, 5n> ;; a.Between<number, 1, 2> ;; a.MultipleOf<number, 0.25> ;; a.Finite<a.f32>
    a.Min<Date, "2020-01-01"> ;; a.NonEmpty<string> ;; a.Size<string, 2, 4> ;; string & { __brand: "Id" }
    unknown ;; any ;; {} ;; object`,
  ),
  collections: family(
    `interface Tree { value: a.u8; children: Tree[] } type Sum = a.i8 | { left: Sum; right: Sum };
interface Job { id: a.u8; after: a.Ref<Job, "id", "earlier">[] }`,
    `number[] ;; readonly string[] ;; a.u8[][] ;; [number, string] ;; [a.u8, string?] ;; [boolean, ...a.u8[], string]
    { a: number; b?: string; c: null | boolean } ;; { a?: a.u8 | undefined } ;; { $a: 1; toJSON: a.u8; "b c": string }
    { kind: "a"; n: a.u8 } | { kind: "b"; s: string } ;; { a: a.u8 } | { a: a.u8; b?: 1 } ;; { a: a.u8 } & { b: string }
    Record<string, a.u8> ;; Record<number, boolean> ;; Record<"a" | "b", string> ;; Record<string, unknown>
    Record<string, Record<string, boolean>> ;; { a: a.u8; [key: string]: number } ;; Record<symbol, a.u8> ;; Record<\`k\${a.u8}\`, 1>
    Partial<{ a: a.u8; b: Date }> ;; Map<string, a.u8> ;; Map<{ a: a.u8 }, a.u8[]> ;; Set<number> ;; ReadonlySet<string>
    Iterable<a.u8> ;; ArrayLike<boolean> ;; Generator<a.u8> ;; Tree ;; Sum ;; a.u8[] & { note: string }
    a.NonEmpty<a.u8[]> ;; a.Size<Set<a.u8>, 2> ;; a.Unique<a.u8[]> ;; a.Sorted<number[]> ;; a.Unique<{ id: a.u8; s: string }[], "id">
    a.SumTo<a.u8[], 100> ;; a.SumTo<{ n: a.u8 }[], 50, "n"> ;; a.Unique<Job[], "id">
    ${each("Uint8Array Int16Array Float32Array Float64Array BigInt64Array Uint8ClampedArray ArrayBuffer DataView Buffer", String)}
    (x: a.u8, y: string, z?: boolean) => see(x, y, z) ;; (...all: a.u8[]) => see(all) ;; ({ n }: { n: a.u8 }) => see(n)`,
  ),
  builtins: family(
    "",
    `${each("Date RegExp URL URLSearchParams Error TypeError Headers FormData a.Duration", String)}
    WeakMap<object, 1> ;; (x: WeakRef<{ a: a.u8 }>) => see(x.deref()) ;; (x: a.Index) => see(x.index(1000))
    async (x: Promise<a.u8>) => see(await x) ;; async (x: Blob) => see(await x.text(), x.type) ;; async (x: File) => see(await x.text(), x.name)
    async (x: Request) => see(x.method, x.url, x.headers, await x.text()) ;; async (x: Response) => see(x.status, await x.text())
    (x: AbortSignal) => see(x.aborted) ;; async (x: AsyncGenerator<a.u8>) => see(await x.next(), await x.next())
    (f: (n: number) => a.u8) => see(f(1), f(2), f(1)) ;; (x: { get(key: string): boolean }) => see(x.get("a"), x.get("b"))
    async (f: () => Promise<string>) => see(await f())`,
  ),
  made: family(
    `// @derive Arbitrary
class Span { note?: string; constructor(readonly from: a.u8, readonly to: a.u8) { if (from > to) throw new RangeError(); } }
abstract class Shape { abstract size: number }
// @derive Arbitrary
class Square extends Shape { constructor(public size: a.u8) { super(); } }
type Slug = string & { __brand: "Slug" };
// @derive Arbitrary
export function slugOf(title: string): Slug { return title.toLowerCase() as Slug; }
interface Pair { low: number; high: number }
a.register<Pair>(a.tuple(a.integer({ min: 0, max: 9 }), a.integer({ min: 0, max: 9 })).map(([low, more]) => ({ low, high: low + more })));
class Plain { constructor(readonly n: a.u8, readonly s?: string) {} }
const small = a.integer({ min: 0, max: 99 });`,
    `Span ;; Span[] ;; Shape ;; Slug ;; Map<Slug, Span> ;; Record<Slug, a.u8> ;; Pair ;; Pair | Span
    ${rows(`small.map(String) ;; small.filter((n) => n % 2 === 1) ;; small.flatMap((n) => a.array(small, { size: n % 4 }))
    a.oneOf(a.just({ a: 1 }), a.just("b"), small) ;; a.oneOf(small.map((n) => -n), small) ;; a.generate(() => [1]) ;; a.float({ min: 0, max: 1 })
    a.matching(/[a-z]{3}\\d?/) ;; a.object({ n: small, s: a.any<string>() }) ;; a.array(small, { unique: true })
    a.recursive<unknown>(small, (self) => a.array(self)) ;; a.anyWith<a.u8[]>({ size: 3 }) ;; a.fromClass(Plain)`)
      .map((strategy) => `(x = a.draw(${strategy})) => see(x)`)
      .join("\n")}
    (n: a.u8) => see(n, a.draw(small), a.draw(a.any<string>(), "text")) ;; (t: a.TestCase, n: a.u8) => see(n, t.draw(small))`,
  ),
  calls: family(
    `class Stack { items: number[] = []; push(n: a.u8) { this.items.push(n); } pop() { return this.items.pop(); } clear(all?: boolean) { if (all) this.items = []; } }
class Files { count = 0; open(): { id: number } { return { id: this.count++ }; } close(file: a.Returned<{ id: number }>) { return file.id; } }
class Counter { n = 0; async add(n: a.u8) { return (this.n += n); } }
async function race(s: a.Scheduler, options?: object) {
  const order: unknown[] = [];
  const api = s.wrap({ get: async (n: number) => n }, options);
  await s.run(Promise.all([1, 2, 3, 4].map((n) => api.get(n).then((got) => order.push(got), () => order.push(-n)))));
  return order;
}`,
    `(calls: a.Calls<Stack>) => see(calls.map(({ method, args }) => [method, args]))
    (calls: a.Calls<Stack, "push">) => see(calls.map(({ args }) => args))
    (calls: a.Calls<Map<a.u8, string>, "set" | "get">) => see(calls.map(({ method, args }) => [method, args]))
    (calls: a.Calls<Files>) => { const files = new Files(); return see(calls.map((call) => call.on(files))); }
    async (s: a.Scheduler) => see(await race(s)) ;; async (s: a.Scheduler, n: a.u8) => see(n, await race(s, { mayReject: true }))
    async (s: a.Scheduler) => see(await race(s, { mayBeSlow: true })) ;; async (s: a.Scheduler) => see(await race(s, { mayArriveLate: true }))
    async (c: a.Clock) => { const start = Date.now(); setTimeout(() => {}, 500); await c.advance(); await c.advance(); return see(Date.now() - start); }
    async (s: a.Scheduler, calls: a.Calls<Counter>) => { await s.linearizable(calls, () => new Counter()); return see(calls.map(({ args }) => args)); }`,
  ),
  zod: schemas(
    'import { z } from "zod"; const n = z.int().min(1).max(200), s = z.string();',
    [
      ["z.infer<typeof $>"],
      `${each("string number bigint boolean date symbol undefined void null nan any unknown int int32 uint32 float32 float64 int64 uint64 json file stringbool email guid uuid url httpUrl emoji nanoid cuid cuid2 ulid xid ksuid ipv4 ipv6 mac cidrv4 cidrv6 base64 base64url e164 jwt hostname hex iso.date iso.time iso.datetime iso.duration", (name) => `z.${name}()`)}
      z.hash("md5") ;; s.min(1).max(3) ;; s.regex(/^[a-c]+$/i) ;; s.startsWith("a").includes("b").endsWith("c") ;; s.lowercase()
      z.number().gt(0).lte(5) ;; z.number().multipleOf(0.5) ;; z.date().min(new Date(0)) ;; z.literal([1, 2n, null]) ;; z.enum(["a", "b"])
      z.templateLiteral(["a", n]) ;; z.array(n).max(3) ;; z.tuple([n, s.optional()]) ;; z.tuple([n], s) ;; z.set(n) ;; z.map(s, n)
      z.object({ a: n, b: s.optional(), c: n.nullable() }) ;; z.strictObject({ a: n.nullish() }) ;; z.looseObject({ a: n }) ;; z.object({ a: n }).catchall(s)
      z.record(s, n) ;; z.record(s, z.unknown()) ;; z.record(s, z.record(s, n)) ;; z.partialRecord(z.enum(["a", "b"]), n) ;; z.object({ a: z.any() })
      z.union([n, s]) ;; z.xor([n, z.null()]) ;; z.discriminatedUnion("k", [z.object({ k: z.literal("a"), n }), z.object({ k: z.literal("b") })])
      z.intersection(z.object({ a: n }), z.object({ b: s })) ;; n.readonly() ;; n.brand("N") ;; z.lazy(() => n) ;; z.success(n) ;; n.optional().nonoptional()
      z.instanceof(URL) ;; z.custom<a.u8>((x) => typeof x === "number") ;; n.refine((x) => x % 2 === 0)`,
    ],
    [
      ["z.infer<typeof $>", "z.input<typeof $>"],
      `n.default(1) ;; n.prefault(2) ;; n.catch(0) ;; z.object({ p: n.catch(0) }) ;; s.trim().min(1) ;; s.toLowerCase() ;; s.transform((x) => x.length) ;; s.pipe(s.min(2))
      ${each("number string boolean bigint date", (name) => `z.coerce.${name}()`)}
      z.object({ p: z.coerce.number<number>().int().min(1) }) ;; z.preprocess((x) => (typeof x === "string" ? x.length : x), n)
      z.codec(z.iso.datetime(), z.date(), { decode: (x) => new Date(x), encode: (x) => x.toISOString() })`,
    ],
    [[DRAWN, INVALID], "z.object({ a: n, b: z.array(z.email()).max(2) })"],
    [
      partsOf("z.infer<typeof $>"),
      `z.object({ from: n, to: n, note: s.optional() }) ;; z.object({ from: n, to: n, note: s.optional() }).refine((r) => r.from <= r.to)
      z.object({ from: s.transform((x) => x.length), to: n, note: s }).refine((r) => r.from <= r.to)`,
    ],
  ),
  zod3: schemas(
    'import { z } from "zod3"; const n = z.number().int().min(1).max(200), s = z.string();',
    [
      ["z.infer<typeof $>"],
      `${each("string number bigint boolean date symbol undefined null nan any unknown", (name) => `z.${name}()`)}
      ${each("email url uuid nanoid cuid cuid2 ulid date time datetime ip base64 trim", (name) => `s.${name}()`)}
      s.min(1).max(3) ;; n ;; z.literal(1) ;; z.enum(["a", "b"]) ;; z.nativeEnum({ A: 1, B: 2 } as const) ;; z.array(n) ;; z.tuple([n]).rest(s) ;; z.set(n) ;; z.map(s, n)
      z.object({ a: n, b: s.optional() }) ;; z.object({ a: n }).passthrough() ;; z.object({ a: n }).catchall(n) ;; z.record(n) ;; z.record(z.unknown())
      z.union([n, s]) ;; z.discriminatedUnion("k", [z.object({ k: z.literal("a"), n }), z.object({ k: z.literal("b") })]) ;; z.object({ a: n }).and(z.object({ b: s }))
      n.nullable() ;; n.default(1) ;; n.catch(0) ;; n.brand("N") ;; n.readonly() ;; z.lazy(() => n) ;; z.instanceof(URL) ;; s.transform((x) => x.length) ;; s.pipe(s.min(2))`,
    ],
    [
      ["z.infer<typeof $>", "z.input<typeof $>"],
      `z.coerce.number() ;; z.coerce.string() ;; z.preprocess((x) => (typeof x === "string" ? x.length : x), z.number()) ;; z.preprocess(String, s)
      z.object({ p: z.preprocess((x) => x ?? 1, z.unknown()) })`,
    ],
    [
      partsOf("z.infer<typeof $>"),
      "z.object({ from: n, to: n, note: s.optional() }).refine((r) => r.from <= r.to)",
    ],
  ),
  valibot: schemas(
    'import * as v from "valibot"; const n = v.pipe(v.number(), v.integer(), v.minValue(1), v.maxValue(200)), s = v.string();',
    [
      ["v.InferOutput<typeof $>"],
      `${each("string number bigint boolean date symbol undefined void null nan any unknown blob file", (name) => `v.${name}()`)}
      ${each("base64 cuid2 decimal digits email hexadecimal hexColor ipv4 ipv6 isoDate isoDateTime isoTime isoTimestamp mac nanoid nonEmpty slug ulid url uuid trim toUpperCase", (name) => `v.pipe(s, v.${name}())`)}
      v.pipe(s, v.minLength(1), v.maxLength(3)) ;; v.pipe(s, v.regex(/^[a-c]+$/)) ;; n ;; v.pipe(n, v.multipleOf(3)) ;; v.literal(2) ;; v.picklist(["a", 1]) ;; v.enum({ A: "a", B: "b" } as const)
      v.array(n) ;; v.tuple([n, s]) ;; v.looseTuple([n]) ;; v.strictTuple([n]) ;; v.tupleWithRest([n], s) ;; v.set(n) ;; v.map(s, n) ;; v.record(s, n) ;; v.record(s, v.unknown())
      v.object({ a: n, b: v.optional(s), c: v.exactOptional(n) }) ;; v.looseObject({ a: n }) ;; v.strictObject({ a: v.nullish(n) }) ;; v.objectWithRest({ a: n }, n)
      v.union([n, s]) ;; v.variant("k", [v.object({ k: v.literal("a"), n }), v.object({ k: v.literal("b") })]) ;; v.intersect([v.object({ a: n }), v.object({ b: s })])
      v.nullable(n) ;; v.undefinedable(n) ;; v.nonNullable(v.nullable(n)) ;; v.lazy(() => n) ;; v.instance(URL) ;; v.pipe(n, v.check((x) => x % 2 === 0)) ;; v.pipe(n, v.brand("N"))`,
    ],
    [
      ["v.InferOutput<typeof $>", "v.InferInput<typeof $>"],
      "v.optional(n, 1) ;; v.object({ p: v.fallback(n, 1) }) ;; v.pipe(s, v.transform((x) => x.length)) ;; v.pipe(v.unknown(), v.transform(String), s)",
    ],
    [[DRAWN, INVALID], "v.object({ a: n, b: v.array(s) })"],
    [
      partsOf("v.InferOutput<typeof $>"),
      "v.pipe(v.object({ from: n, to: n, note: v.optional(s) }), v.check((r) => r.from <= r.to))",
    ],
  ),
  arktype: schemas(
    'import { type } from "arktype";',
    [
      ["typeof $.infer"],
      `${each("string number bigint boolean Date unknown string.email string.uuid number.integer string[] string.numeric.parse string.trim", (name) => `type("${name}")`)}
      type("1 <= number <= 5") ;; type("'a' | 'b' | 3") ;; type(/^[a-c]+$/) ;; type(["number", "string?"]) ;; type({ a: "number", "b?": "string" })
      type({ "[string]": "boolean" }) ;; type({ a: "number = 1" }) ;; type("number").narrow((x) => x > 0)`,
    ],
    [
      partsOf("(typeof $.infer)"),
      'type({ from: "0 <= number.integer < 99", to: "0 <= number.integer < 99", "note?": "string" }).narrow((r) => r.from <= r.to)',
    ],
  ),
  yup: schemas('import * as y from "yup";', [
    ["y.InferType<typeof $>", DRAWN],
    `${each("string number boolean date", (name) => `y.${name}().defined()`)}
    y.string().nullable() ;; y.array(y.boolean().required()).required() ;; y.tuple([y.boolean().required()]).required() ;; y.mixed<"a" | "b">().oneOf(["a", "b"] as const).required()
    y.object({ a: y.number().required(), b: y.string() }) ;; y.number().required().min(1).max(5)`,
  ]),
  effect: schemas(
    'import { Schema as E } from "effect";',
    [
      ["typeof $.Type"],
      `E.String ;; E.Number ;; E.Boolean ;; E.BigInt ;; E.Unknown ;; E.Literals(["a", "b"]) ;; E.Array(E.Boolean) ;; E.Tuple([E.String, E.Boolean])
      E.Struct({ a: E.Boolean, b: E.optional(E.String) }) ;; E.Record(E.String, E.Boolean) ;; E.Union([E.String, E.Null]) ;; E.Int`,
    ],
    [[DRAWN], "E.toStandardSchemaV1(E.toStandardJSONSchemaV1(E.Struct({ a: E.Int, b: E.Array(E.String) })))"],
  ),
};

/** A program in which the head is followed by a line for each subject. */
export function programOf({ head, subjects }: Family): string {
  const lines = subjects.map(({ title, before = "", property }) =>
    `${before} await subject(${JSON.stringify(title)}, (o, see) => a.check(${property}, o));`.trim(),
  );
  return `import * as a from "arbitype";\nimport { subject } from "./harness.js";\n${head}\n${lines.join("\n")}\n`;
}

/** For `arbitype fuzz`. It logs each value that it is given. */
export const FUZZED = `import { appendFileSync } from "node:fs";
import { test } from "node:test";
import { forAll, type u8 } from "arbitype";
import { z } from "zod";
import { shown } from "./harness.js";
import { weigh } from "./weigh.js";
const Note = z.object({ text: z.string().max(6), pinned: z.boolean().optional() });
test("weighs", () => {
  forAll((items: { size: u8; tags: Set<string> }[], note: z.infer<typeof Note>, at: Date | null) => {
    if (process.env.LOG) appendFileSync(process.env.LOG, shown([items, note, at]) + "\\n");
    weigh(items, note.text);
  });
});
`;

export const WEIGH = `export function weigh(items: { size: number; tags: Set<string> }[], text: string): number {
  let total = 0;
  for (const { size, tags } of items) {
    if (size === 77) total += 1;
    if (size > 200 && tags.size === 2) total += 2;
    if (tags.has(text)) total += 3;
  }
  return text.startsWith("ab") ? total : text.length === 4 ? -total : 0;
}
`;
