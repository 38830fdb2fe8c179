import { compileFunction } from "node:vm";
import MagicString from "magic-string";
import ts from "typescript";
import { expect, test } from "vitest";
import { Probes } from "../../../cli/probes/probes.js";
import { instrument } from "../../../cli/probes/instrumenter.js";

/** Runs a function's body. `log` shows the order of its effects. */
function run(body: string, isProbed: boolean, countsLines = false) {
  const text = new MagicString(`function main(log: (value: unknown) => any) {\n${body}\n}`);
  if (isProbed) instrument(ts as never, "a.ts", text, { countsLines, countsSteps: countsLines });
  const probes = new Probes();
  const globals = { process: { getBuiltinModule: () => ({ runInThisContext: () => probes }) } };
  const { outputText, diagnostics } = ts.transpileModule(String(text), {
    compilerOptions: { target: ts.ScriptTarget.ESNext, alwaysStrict: false },
    reportDiagnostics: true,
  });
  const main = compileFunction(`${outputText};return main`, ["globalThis"])(globals);
  for (const { counts } of probes.files.values()) counts[0] = 8;
  const effects: unknown[] = [];
  const result: unknown = main((value: unknown) => (effects.push(value), value));
  return {
    result,
    effects,
    probes,
    text: String(text),
    errors: diagnostics?.filter(({ file }) => file).length,
  };
}

test.each([
  "return log(1) < log(2) === log(3) > log(4)",
  "let a = 1\nlog(a)\na < 2 && log('no semicolons')\nreturn a",
  "if (log(0)) if (log(1)) log(2); else log(3); return 1",
  "if (log(1)) if (log(0)) log(2); log(3)",
  "outer: for (const a of [1, 2]) inner: for (const b of [1, 2]) if (a === b) continue outer; else log([a, b]);",
  "let n = 0; do n++; while (n < 3); while (n-- > 0); return n",
  "const o = { n: 1, f() { return this.n } }; return [(o.f)(), (o.f as any)(), o.f!(), o?.f(), o['f']() === 1, typeof o.f]",
  "const o: any = null; return [o?.a.b.c === 1, o?.[log(1)] ?? 2, o?.a.has(log(2)), !o?.a]",
  "const o: any = { a: 1 }; [o.b, o.c = 3] = [2]; ({ x: o.d } = { x: 4 }); o.a ||= 2; delete o.b; for (o.k in { z: 1 }); return o",
  "const o = { get a() { return log('get') } }; if (o.a === 'get') return o.a ? 1 : 2",
  "const p = new Proxy({}, { get: () => void log('get'), ownKeys: () => (log('keys'), []), has: () => log(true) }) as any; return [p['k'] === 1, 'k' in p]",
  "const v = { valueOf: () => log(1) } as any; return [v < 2, v == 1, v === 1]",
  "switch (log(2)) { case log(1): log('a'); case log(2): log('b'); default: log('c'); case 3: break; case log(4): }",
  "switch ((log(1), 'b')) { case 'a': return 1; case 'b': { switch (1) { case 1: log(1) } } case 'c': return 3 }",
  "class A { constructor(public a = 1 < 2) {} } class B extends A { #p = 1; b = this.a ? 1 : 2; static { log(1 < 2) } constructor(readonly c: number) { super(c > 0) } has(o: any) { return #p in o } } return [new B(1), new B(0).has({})]",
  "function f() { 'use strict'\n return this } return f() === undefined",
  "const f = (x: number) => (y: number) => ({ less: x < y }); const g = true ? () => 1 : null; return [f(1)(2), f.name, f.length, g?.name]",
  "function* g() { return (yield 1) < (yield 2) } const i = g(); i.next(); i.next(1 as never); return i.next(2 as never)",
  "const f = (n: number): boolean => n > 0 && n === (f(n - 1) ? n : n); return f(3)",
  "const o: any = { a: { b: { n: 1, f() { return this.n } } } }; return [o.x?.b?.c.d.e, o.a?.b?.f(), o.a?.x?.f(log(1)), delete o.a?.b?.n, o.a?.b?.n]",
  "class M extends Map { get(k: any) { return log(super.get(k)) } keys(): any { log('keys') } } return new M([[1, 2]]).get(3)",
  "enum E { A = 1 < 2 ? 1 : 2 } try { throw E.A } catch { return typeof missing === 'undefined' } finally { log(1) }",
  "const m = { get: (...all: unknown[]) => all }; return [m.get(...[1, 2]), m.get(1, 2), 'a,b'.split(','), (log(1), [1]).includes(1)]",
  "class P extends Array { constructor(n: any) { super(); log(n) } } const p = new P(1); Object.defineProperty(p, 1, { get: () => log(2) }); p[0] = 5; return p.includes(5)",
  "const f = (x: number) => { if (x > 1 && 'ab'.includes('a')) return x * 2 }; return new Function(`return (${f})(2)`)()",
  "const r = /a/g; return [r.test('aa'), r.lastIndex, 'ba'.match(r), 'b'.search(r), r.exec('b')?.[0], { test: log }.test(1)]",
  "const m = { get: (f: any) => f.name }; return m.get(() => 1)",
])("means the same: %s", (body) => {
  for (const countsLines of [false, true]) expectSame(run(body, false), run(body, true, countsLines));
});

function expectSame(plain, probed) {
  expect([probed.errors, JSON.stringify(probed.result), probed.effects]).toEqual([
    0,
    JSON.stringify(plain.result),
    plain.effects,
  ]);
  expect(probed.text.split("\n;var __cov")[0].split("\n")).toHaveLength(plain.text.split("\n").length);
}

test.each([
  ["/a+/i.test('b')", [["pattern", "b", "i/a+"]]],
  ["return 3 < 7", [["whole", 3, 7]]],
  [
    "switch ('x' as string) { case 'a': case 'b': }",
    [
      ["whole", "a", "x"],
      ["whole", "b", "x"],
    ],
  ],
  ["'text'.startsWith('pre')", [["part", "text", "pre"]]],
  [
    "new Map([['a', 1]]).get('b')",
    [
      ["whole", "a", "b"],
      ["key", undefined, "b"],
    ],
  ],
  [
    "const o: any = { a: 1 }, k = 'b'; if (o[k]) {}",
    [
      ["key", undefined, "b"],
      ["whole", "a", "b"],
    ],
  ],
  ["const o: any = {}; if (o.id) {}", [["key", undefined, "id"]]],
  [
    "const o: any = { a: {} }; if (o.a?.b?.c) {}",
    [
      ["key", undefined, "b"],
      ["key", undefined, "c"],
    ],
  ],
])("shows the operands of %s", (body, expected) => {
  expect(run(body, true).probes.comparisons.map(({ kind, seen, wanted }) => [kind, seen, wanted])).toEqual(
    expected,
  );
});

test("counts each branch, and knows its line", () => {
  const [{ branches, counts }] = run(
    "for (const n of [1, 2, 3])\n  if (n > 1)\n    log(n)",
    true,
  ).probes.files.values();
  expect(branches.map(([kind, probe, line]) => [kind, line, counts[probe]])).toEqual([
    ["function", 1, 1],
    ["loop", 3, 3],
    ["then", 4, 2],
    ["else", 3, 1],
  ]);
});

test("counts each statement, where lines are wanted", () => {
  const [{ branches, counts }] = run(
    "for (const n of [1, 2, 3]) {\n  if (n > 1) continue\n  log(n)\n}\nreturn\nlog(0)",
    true,
    true,
  ).probes.files.values();
  const statements = branches.filter(([kind]) => kind === "statement");
  expect(statements.map(([, probe, line]) => `${line}: ${counts[probe]}`)).toEqual([
    "2: 1",
    "3: 3",
    "3: 2",
    "4: 1",
    "6: 1",
    "7: 0",
  ]);
});

test.each([
  ["class A { #n; is(a) { return a?.#n } }", undefined],
  ["function f() {\n  return 1 +\n}", "line 3: Expression expected."],
])("says why it cannot instrument %j", (source, problem) => {
  const text = new MagicString(source);
  expect([instrument(ts as never, "a.js", text), text.hasChanged()]).toEqual([problem, !problem]);
});
