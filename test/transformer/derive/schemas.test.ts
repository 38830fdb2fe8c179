/** In edition 2 a type that is inferred from a schema keeps to it. */
import { expect, test } from "vitest";
import { MemoryProject } from "../memory-project.js";

const SCHEMAS = `import { z } from "zod"; import * as v from "valibot"; import { type } from "arktype";
import * as yup from "yup"; import { Schema } from "effect";
export const Y = yup.object({ age: yup.number().integer().min(18).max(20).required() });
export const E = Schema.Struct({ on: Schema.Boolean.check(Schema.makeFilter((on) => on)) });
export const Stay = z.object({ id: z.int(), from: z.int().min(18).max(20), to: z.int().min(18).max(20) }).refine(({ from, to }) => from < to);
export const Age = z.int().min(18).max(20);
export const User = z.object({ age: Age, nick: z.string().regex(/^n$/).optional(), pets: z.array(z.object({ legs: Age })).max(2) });
export const Span = z.object({ from: Age, to: Age }).refine(({ from, to }) => from < to);
export const Event = z.discriminatedUnion("kind", [z.object({ kind: z.literal("a"), age: Age }), z.object({ kind: z.literal("b") })]);
export const Pay = z.discriminatedUnion("by", [z.object({ by: z.literal("card"), id: z.int(), age: Age }), z.object({ by: z.literal("bank"), id: z.int() })]);
export type Card = Extract<z.infer<typeof Pay>, { by: "card" }>;
export const Pair = z.tuple([z.int().min(1).max(1), Age]);
export const Parsed = z.string().regex(/^(?:18|19)$/).transform(Number);
export const One = z.int().min(1).max(1);
export const all = { Age };
export default z.object({ age: Age });
export const listOf = <T extends z.ZodType>(item: T) => z.array(item).min(1);
export const V = v.object({ age: v.pipe(v.number(), v.integer(), v.minValue(18), v.maxValue(20)) });
export const A = type({ age: "18 <= number.integer <= 20" });
const Hidden = z.int();
export type Hidden = z.infer<typeof Hidden>;
export type User = z.infer<typeof User>;
export type Age = z.output<typeof Age>;`;

const AGE = "(?:18|19|20)";
const SPAN = '"from":(?:18,"to":(?:19|20)|19,"to":20)';
const PETS = `"pets":\\[(?:\\{"legs":${AGE}\\},?)*\\]`;
const USER = `\\{"age":${AGE},(?:"nick":"n",)?${PETS}\\}`;

/** Each type, with a regex for the JSON of all its values. */
const TYPES: [string, string][] = [
  ["User", USER],
  ["z.infer<typeof s.User>", USER],
  ["z.infer<typeof s.all.Age>", AGE],
  ["Age[]", `\\[(?:${AGE},?)*\\]`],
  ["Age | null | 'none'", `${AGE}|null|"none"`],
  ["{ owner?: User; box: Box<Age> }", `\\{(?:"owner":${USER},)?"box":\\{"item":${AGE}\\}\\}`],
  ["Record<'a', Age>", `\\{"a":${AGE}\\}`],
  ["Readonly<User>", USER],
  ["Pick<User, 'age'>", `\\{"age":${AGE}\\}`],
  ["Partial<Omit<User, 'pets'>>", `\\{(?:"age":${AGE},?|"nick":"n",?)*\\}`],
  ["Omit<z.infer<typeof s.Stay>, 'id'>", `\\{${SPAN}\\}`],
  ["Pick<z.infer<typeof s.Stay>, 'from' | 'to'> & { more: 1 }", `\\{${SPAN},"more":1\\}`],
  ["Partial<z.infer<typeof s.Span>>", `\\{(?:${SPAN}|"from":1[89]|"to":(?:19|20)|)\\}`],
  ["Omit<z.infer<typeof s.Stay>, 'id'> & { from: 19 }", '\\{"from":19,"to":20\\}'],
  ["import('yup').InferType<typeof s.Y>", `\\{"age":${AGE}\\}`],
  ["typeof s.E.Type", '\\{"on":true\\}'],
  ["Required<User>", `\\{"age":${AGE},"nick":"n",${PETS}\\}`],
  ["User & { nick: string }", `\\{"age":${AGE},"nick":"n",${PETS}\\}`],
  ["Omit<s.Card, 'id'>", `\\{"by":"card","age":${AGE}\\}`],
  ["s.Card['age']", AGE],
  ["OfCard", `\\{"by":"card","id":-?\\d+,"age":${AGE},"more":1\\}`],
  ["z.infer<typeof s.Pair>[1]", AGE],
  ["User['age']", AGE],
  ["User['pets'][number]", `\\{"legs":${AGE}\\}`],
  ["NonNullable<User['nick']>", '"n"'],
  ["Extended", `\\{"from":(?:18,"to":(?:19|20)|19,"to":20),"more":1\\}`],
  ["z.infer<typeof s.Span> & { more: 1 }", `\\{"from":(?:18,"to":(?:19|20)|19,"to":20),"more":1\\}`],
  ["z.infer<typeof s.Event> | false", `\\{"kind":(?:"a","age":${AGE}|"b")\\}|false`],
  ["z.output<typeof s.Parsed>", "18|19"],
  ["z.input<typeof s.Parsed>", '"18"|"19"'],
  ["v.InferOutput<typeof s.V>", `\\{"age":${AGE}\\}`],
  ["typeof s.A.infer", `\\{"age":${AGE}\\}`],
  ["Body<typeof s.User>", USER],
  ["[Reply<typeof s.Age>, Reply<typeof s.One>]", `\\[\\{"body":${AGE}\\},\\{"body":1\\}\\]`],
  ["z.infer<(typeof s.all)['Age']>", AGE],
  ["z.infer<typeof import('./schemas').Age>", AGE],
  ["{ [K in keyof typeof s.all]: z.infer<(typeof s.all)[K]> }['Age']", AGE],
  ["z.infer<typeof s.default>", `\\{"age":${AGE}\\}`],
  ["Awaited<ReturnType<() => Promise<User>>>", USER],
  ["Awaited<Promise</** @minimum 18 @maximum 20 @multipleOf 1 */ number>>", AGE],
  ["z.infer<typeof s.Event>['kind']", '"a"|"b"'],
  ["Omit<User, 'pets' | 'nick'> & { nick: boolean }", `\\{"age":${AGE},"nick":(?:true|false)\\}`],
  ["z.infer<typeof file>", AGE],
  ["Extract<z.infer<typeof s.Event>, { kind: 'a' }>", `\\{"kind":"a","age":${AGE}\\}`],
];
const UNKEPT = [
  ["{ [K in keyof User as `x_${K}`]: User[K] }", "renames the keys of a schema's type"],
  ["Age & z.infer<typeof s.Parsed>", "is inferred from two schemas"],
  ["z.infer<typeof s.Age | typeof s.Parsed>", "is no one named schema"],
  ["z.infer<ReturnType<typeof s.listOf<typeof s.Age>>>", "is no one named schema"],
  ["Hidden", "`Hidden` cannot be imported by the test. Export it"],
];

const main = (
  type: string,
) => `import { any } from "arbitype"; import type { z } from "zod"; import type * as v from "valibot";
import type * as s from "./schemas"; import type { User, Age, Hidden } from "./schemas";
interface Box<T> { item: T }
interface Reply<S extends z.ZodType> { body: z.infer<S> }
type Body<S extends z.ZodType> = z.infer<S>;
import { Age as age } from "./schemas"; const file = age;
interface OfCard extends s.Card { more: 1 }
interface Extended extends z.infer<typeof s.Span> { more: 1 }
export const values = any<${type}>().sample(60, { seed: 1 });`;

const projectIn = (edition: number, types: string[][]) =>
  new MemoryProject({
    "package.json": JSON.stringify({ arbitype: { edition } }),
    "schemas.ts": SCHEMAS,
    ...Object.fromEntries(types.map(([type], at) => [`t${at}.ts`, main(type)])),
  });
const project = projectIn(2, [...TYPES, ...UNKEPT]);

test.each(TYPES.map((row, at) => [...row, at] as const))("%s keeps to its schema", (_, pattern, at) => {
  const texts = project.run<{ values: unknown[] }>(`t${at}.ts`).values.map((value) => JSON.stringify(value));
  expect(texts.filter((text) => !new RegExp(`^(?:${pattern})$`).test(text))).toEqual([]);
  // A plain list of values has to be reached in full.
  if (!/[{[]/.test(pattern))
    expect(new Set(texts)).toEqual(new Set(pattern.replace(AGE, "18|19|20").split("|")));
});

test.each(UNKEPT.map((row, at) => [...row, at] as const))(
  "%s has its static type, and says so",
  (_, message, at) => {
    const name = `t${TYPES.length + at}.ts`;
    expect(project.run<{ values: unknown[] }>(name).values).toHaveLength(60);
    expect(/unkept:\[.*?"\]/.exec(project.emit(name))?.[0]).toContain(message);
  },
);

test("edition 1 goes by the type alone", () => {
  const { values } = projectIn(1, [["Age"]]).run<{ values: number[] }>("t0.ts");
  expect(values.some((age) => age < 18)).toBe(true);
});
