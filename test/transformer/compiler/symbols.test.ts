import path from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { forEachDescendant } from "../../../transformer/compiler/compiler.js";
import { symbolAt } from "../../../transformer/compiler/symbols.js";

const SHADOWS = path.join(import.meta.dirname, "shadows.ts");
const SOURCE = `
import { sep as a, type ParsedPath as T } from "node:path";
export interface Box<T> { value: T; next: Box<T> }
export class Holder<T> { a = a + ""; value?: T; static of(x = a + "") { var a = 1; return a + x; } }
type Inferred<X> = X extends (infer T)[] ? T : T;
namespace N { export const a = 1; } namespace N { export const b = a + 1; }
enum E { a = 1, b = a + 1 }
export const f = function a() { return a(); }, g = class a { b = a.name; };
export function h(T: number): T { type a = 1; const y: T = a.length + T; return y; }
export default function Map() { let z: Map<1, 1>; return Map(); }
try { a.length; } catch (a) { a + 1; }`;

test("the short cut to a name's symbol agrees with the checker", () => {
  const options = { strict: true, module: ts.ModuleKind.NodeNext, types: ["node"] };
  const host = ts.createCompilerHost(options);
  const { readFile } = host;
  host.readFile = (name) => (name === SHADOWS ? SOURCE : readFile(name));
  const program = ts.createProgram(
    [SHADOWS, path.join(import.meta.dirname, "../../../transformer/index.ts")],
    options,
    host,
  );
  const checker = program.getTypeChecker();
  const wrong: string[] = [];
  let names = 0;
  for (const file of program
    .getSourceFiles()
    .filter(({ fileName }) => !fileName.includes("/typescript/lib/"))) {
    forEachDescendant(file, (node) => {
      if (!ts.isIdentifier(node)) return;
      const symbol = checker.getSymbolAtLocation(node);
      const expected =
        symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
      names++;
      if (symbolAt({ ts, program, checker }, node)?.declarations?.[0] !== expected?.declarations?.[0])
        wrong.push(`${file.fileName}: ${node.parent.getText().slice(0, 60)}`);
    });
  }
  expect(wrong).toEqual([]);
  expect(names).toBeGreaterThan(10_000);
}, 120_000);
