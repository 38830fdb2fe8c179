/** What counts as a change. The compiler's own output is the judge. */
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import ts from "typescript";
import { afterAll, expect, test } from "vitest";
import { forAll, type Index } from "arbitype";
import { groupsOf } from "../../../../cli/compare/changes/subjects.js";
import { Tree } from "../../../../cli/compare/tree.js";
import { normalise } from "../../../../transformer/program/files.js";

const root = normalise(mkdtempSync(path.join(tmpdir(), "arbitype-changes-")));
writeFileSync(
  `${root}/tsconfig.json`,
  JSON.stringify({ compilerOptions: { lib: ["es5"], types: [], target: "es2022" } }),
);
afterAll(() => rmSync(root, { recursive: true }));

/** The survey of an edit to `a.ts`, beside the `others`. */
function surveyOf(before: string, after: string, others: Record<string, string> = {}) {
  const file = `${root}/a.ts`;
  const treeOf = (text: string) =>
    new Tree(
      "",
      new Map([
        [file, text],
        ...Object.entries(others).map(([name, own]) => [`${root}/${name}`, own] as const),
      ]),
    );
  const files = { code: file, types: file };
  const sources = {
    trees: { old: treeOf(before), new: treeOf(after) },
    modules: [{ shown: "a.ts", old: files, new: files }],
    changed: [file],
    isEdited: (name: string) => name === file,
    root,
    prose: [],
    notes: [],
  };
  return groupsOf(sources, undefined)[0].survey();
}

const OTHERS = {
  "b.ts":
    "export const names: number[] = [];\nnames.push(1);\nexport const f = () => 1;\nexport class Kind {}",
  "c.ts": "export const f = () => 2;",
  "patch.ts": "(Math as any).max = () => 0;",
};

// prettier-ignore
test.each<[string, string, string[]]>([
  ["export const a = () => { for (let i; ; ); };", "export const a = () => { for (var i; ; ); };", ["a"]],
  ["export const a = (b: any) => { for (b; ; ); };", "export const a = (b: any) => { for (; b; ); };", ["a"]],
  ["export const a = (b: any) => b?.c.d;", "export const a = (b: any) => (b?.c).d;", ["a"]],
  ["export class A { constructor(public n: 1) {} }", "export class A { constructor(n: 1) {} }", ["A"]],
  ["const t: any = []; t.push(1); t.push(2); export const a = () => t, b = () => 1;", "const t: any = []; t.push(2); t.push(1); export const a = () => t, b = () => 1;", ["a"]],
  ["const t: any = []; const add = (n: number) => t.push(n); const x = add(1); export const a = () => t;", "const t: any = []; const add = (n: number) => t.push(n); const x = add(2); export const a = () => t;", ["a"]],
  ["let n = 0; const x = ++n; const y = ++n; export const a = () => x - y;", "let n = 0; const y = ++n; const x = ++n; export const a = () => x - y;", ["a"]],
  ["const t: any = { k: 1 }; const x = delete t.k; const y = t.k; export const a = () => [x, y];", "const t: any = { k: 1 }; const y = t.k; const x = delete t.k; export const a = () => [x, y];", ["a"]],
  ['import { f } from "./b"; export const a = () => f();', 'import { f } from "./c"; export const a = () => f();', ["a"]],
  ["export const a = () => Math.max(1);", 'import "./patch"; export const a = () => Math.max(1);', ["a"]],
  ["export function tidy(code: string) { return code.charAt(0); }", "export function tidyCode(code: string) { return code.charAt(1); }", ["tidyCode"]],
])("%s to %s is a change", (before, after, names) => {
  expect(surveyOf(before, after, OTHERS).subjects.map(({ name }) => name)).toEqual(names);
});

// prettier-ignore
test.each([
  ["export const a = (n: number) => n + 1", "/** One more. */\nexport const a = (n: number): number => (n + 0x1);"],
  ["const a = { n: 1 }; export default a;", "const a = { n: 1 }; export default a as object;"],
  ["export const a = (n: any) => n;", 'import { Kind } from "./b"; export const a = (n: any): any => n as Kind;'],
  ["export const SIZE = 1;", 'import { f } from "./b"; export const SIZE = 1; export const g = () => f();'],
  ["export function a() { return b(); } function b() { return 1; }", "function b() { return 1; } export function a() { return b(); }"],
  ["export const a = (): 1 | 2 => 1, b = (n: 1 | 2) => n;", "export const a = (): 2 | 1 => 1, b = (n: 1 | 2) => n;"],
])("%s to %s is none", (before, after) => {
  const { hasChanged, changes } = surveyOf(before, after, OTHERS);
  expect([hasChanged, changes.filter((line) => !line.endsWith("added"))]).toEqual([false, []]);
});

test("after a random edit to a real package's source, a change in the emitted code is never called no change", () => {
  const source = `// @ts-nocheck\n${readFileSync(path.join(import.meta.dirname, "../../../../node_modules/@jridgewell/sourcemap-codec/src/vlq.ts"), "utf8")}`;
  const tokens: ts.Node[] = [];
  const collect = (node: ts.Node) =>
    node.getChildCount() === 0 ? tokens.push(node) : node.getChildren().forEach(collect);
  const parsed = ts.createSourceFile("a.ts", source, ts.ScriptTarget.Latest, true);
  collect(parsed);
  const emitted = (text: string) => {
    const compilerOptions = {
      target: ts.ScriptTarget.ESNext,
      removeComments: true,
      module: ts.ModuleKind.ESNext,
    };
    const { outputText, diagnostics } = ts.transpileModule(text, {
      compilerOptions,
      reportDiagnostics: true,
    });
    return diagnostics.length > 0 ? undefined : outputText.replace(/[\s;(),]|export/g, "");
  };
  const original = emitted(source);
  let changes = 0;
  forAll(
    (edit: "replace" | "delete" | "swap", at: Index, other: Index) => {
      const { statements } = parsed;
      const among = edit === "swap" ? [...statements] : tokens;
      const [a, b] = [at, other].map((index) => index.get(among));
      const [first, second] = a.pos < b.pos ? [a, b] : [b, a];
      const edited =
        edit === "swap" && a !== b
          ? source.slice(0, first.getStart()) +
            second.getText() +
            source.slice(first.end, second.getStart()) +
            first.getText() +
            source.slice(second.end)
          : source.slice(0, a.getStart()) + (edit === "delete" ? "" : b.getText()) + source.slice(a.end);
      // A function is there from the start wherever it stands, and a constant that is written out reads nothing.
      const isIdle =
        edit === "swap" && ![a, b].every((one) => ts.isForStatement(one) || /^const.*\(/.test(one.getText()));
      if ((emitted(edited) ?? original) === original || isIdle) return true;
      changes++;
      return surveyOf(source, edited).hasChanged;
    },
    { cases: 400, allowThin: true },
  );
  expect(changes).toBeGreaterThan(25);
});
