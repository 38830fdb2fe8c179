import { describe, expect, test } from "vitest";
import { MemoryProject } from "./memory-project.js";

const IMPORTS =
  'import { any, check, configure, forAll, just, register, type Json, type u8 } from "arbitype";';

/** Each source is a module of one package, whose key "arbitype" is `settings`. */
function packageWith(settings: unknown, sources: string[], others = {}) {
  const project = new MemoryProject({
    "package.json": JSON.stringify({ name: "shop", arbitype: settings }),
    "test/package.json": '{ "type": "commonjs" }',
    ...others,
    ...Object.fromEntries(sources.map((source, at) => [`test/${at}.ts`, `${IMPORTS}\n${source}`])),
  });
  const fileOf = (source: string) => `test/${sources.indexOf(source)}.ts`;
  return {
    errors: (source: string) => project.errors(fileOf(source)).join(),
    result: (source: string) => project.run(fileOf(source)).result,
  };
}

const ok = (property: string) => `export const result = check(${property}).ok;`;
const account = (members: string) =>
  `// @derive Arbitrary\nclass Account { ${members} }\n${ok("(a: Account) => a.balance === 0")}`;
const MIXIN =
  "const Dated = <B extends new (...args: any[]) => object>(Base: B) => class extends Base { day!: 7 };";

/** What each gives in edition 1 and in edition 2: its result, or a part of its compile error. */
const DIFFERENCES: [source: string, first: unknown, second: unknown][] = [
  [ok('(text: string) => !text.includes("\\n")'), true, false],
  [ok("(value: Json) => !/(?<!\\\\)(?:\\\\\\\\)*\\\\t/.test(JSON.stringify(value))"), true, false],
  [account("balance = 0;"), true, false],
  [account("balance: u8 = 0; constructor(readonly id: u8) {}"), true, false],
  [account("readonly balance: number = 0;"), true, true],
  [account("balance = 0; constructor() { this.balance = 0; }"), true, true],
  [
    `class Clock {}\n${account("readonly balance = 0; clock = new Clock();")}`,
    true,
    "To leave `clock` at its initial value, make it `readonly`.",
  ],
  [ok("(text: string) => text.match(/^\\d+$/)"), true, "returns `RegExpMatchArray | null`, which is neither"],
  [ok("(n: u8) => n"), true, "returns `u8`"],
  [ok("(a: u8) => (b: u8) => a + b < 0"), false, "which is neither a pass nor a failure"],
  [ok("(a: boolean) => check((b: boolean) => false)"), false, "which is neither a pass nor a failure"],
  [ok("(xs: u8[]) => xs.length && xs[0] >= 0"), false, "returns `boolean | 0`"],
  [`const small = (xs: u8[]) => xs.length && xs[0] >= 0; ${ok("(xs: u8[]) => small(xs)")}`, false, "neither"],
  [ok("(n?: 1) => n && n > 0"), false, false],
  [ok("(n: u8) => { if (n > 9) return n && n > 0; }"), true, true],
  [ok("(n: u8) => n && n > 0"), false, false],
  [
    ok("(n?: 1 | 2) => { if (n === 2) return; return n && n > 0; }"),
    "Make it a boolean",
    "Make it a boolean",
  ],
  [ok("(n: u8) => (n > 300 ? new RangeError() : undefined)"), true, true],
  ["check((n: u8) => n < 9); export const result = true;", true, "The result of `check` is dropped"],
  ["void check((n: u8) => n < 9); export const result = true;", true, true],
  [
    `${MIXIN}\n// @derive Arbitrary\nclass User extends Dated(class {}) { id!: 1 }\n${ok("(user: User) => user.id + user.day === 8")}`,
    true,
    true,
  ],
  [
    `${MIXIN} class Named { constructor(readonly name: "a") {} }\n// @derive Arbitrary\nclass User extends Dated(Named) { id!: 1 }\n${ok('(user: User) => user.name + user.id + user.day === "a17"')}`,
    true,
    true,
  ],
];

describe.each([1, 2])("in edition %i", (edition) => {
  const shop = packageWith(
    edition === 1 ? undefined : { edition },
    DIFFERENCES.map(([source]) => source),
  );
  test.each(DIFFERENCES)("%s", (source, ...outcomes) => {
    const expected = outcomes[edition - 1];
    if (typeof expected === "string") expect(shop.errors(source)).toContain(expected);
    else expect(shop.result(source)).toBe(expected);
  });
});

test("the key's options rank just above the defaults, and its strategies hold everywhere", () => {
  const source = `import type { Id } from "../id";
const count = (options = {}) => check((n: number) => true, options).cases;
export const result = [count(), count({ cases: 3 }), (configure({ cases: 5 }), count()), any<Id>().sample(1)[0]];
configure({ cases: undefined });`;
  const shop = packageWith({ cases: 7, strategies: "kit.ts" }, [source], {
    "id.ts": 'export type Id = string & { brand: "Id" };',
    "kit.ts": `${IMPORTS} import type { Id } from "./id"; register<Id>(just("id" as Id));`,
  });
  expect(shop.result(source)).toEqual([7, 3, 5, "id"]);
});

test.each([
  [2, "2 is not an object"],
  [{ editon: 2 }, "`editon` is no setting.\n  Did you mean `edition`?"],
  [{ edition: 3 }, "`edition` is 3"],
  [{ edition: "2" }, '`edition` is "2"'],
  [{ cases: 0 }, "The option `cases`"],
  [{ examples: [] }, "`examples` is no setting"],
  [{ strategies: 5 }, "`strategies` is 5"],
  [{ strategies: "gone.ts" }, "gone.ts, which is not part of the program"],
])("the key %j is an error", (settings, message) => {
  const source = ok("(n: u8) => true");
  expect(packageWith(settings, [source]).errors(source)).toContain(message);
});
