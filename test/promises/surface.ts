/** A package's entries and their declarations, and whether a later version's still serve for them. The compiler judges. */
import { readFileSync } from "node:fs";
import path from "node:path";
import ts from "typescript";
import { ROOT } from "./manual.js";
import type { Release } from "./release.js";

type Entries = Release["surface"]["entries"];
/** The text of each declaration file, by its path in the package. */
export type Declarations = Record<string, string>;

const OPTIONS = {
  strict: true,
  module: ts.ModuleKind.Preserve,
  target: ts.ScriptTarget.ES2023,
  types: ["node"],
  skipLibCheck: true,
};

function leavesOf(target: unknown, conditions: string[] = []): [string[], string][] {
  if (typeof target === "string") return [[conditions, target]];
  return Object.entries(target as object).flatMap(([key, inner]) => leavesOf(inner, [...conditions, key]));
}

function typedEntries(folder: string) {
  const { exports } = JSON.parse(readFileSync(path.join(folder, "package.json"), "utf8"));
  return Object.entries(exports).flatMap(([entry, target]) => {
    const leaves = leavesOf(target);
    const types = leaves.find(([conditions]) => conditions.includes("types"))?.[1];
    const conditions = ["import", "require"].filter((one) =>
      leaves.some(([all]) => all[0] === one || all[0] === "default"),
    );
    return types ? [{ entry, types: path.posix.normalize(types), conditions }] : [];
  });
}

const programOf = (folder: string): ts.Program =>
  ts.createProgram(
    typedEntries(folder).map(({ types }) => path.join(folder, types)),
    OPTIONS,
  );

const resolved = (checker: ts.TypeChecker, symbol: ts.Symbol): ts.Symbol =>
  symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;

function exportsOf(program: ts.Program, file: string): ts.Symbol[] {
  const checker = program.getTypeChecker();
  const module = checker.getSymbolAtLocation(program.getSourceFile(file) as ts.SourceFile);
  return module ? checker.getExportsOfModule(module) : [];
}

export function entriesOf(folder: string): Entries {
  const program = programOf(folder);
  const isValue = (symbol: ts.Symbol): boolean =>
    (resolved(program.getTypeChecker(), symbol).flags & ts.SymbolFlags.Value) !== 0 &&
    !symbol.declarations?.some(ts.isTypeOnlyImportOrExportDeclaration);
  return Object.fromEntries(
    typedEntries(folder).map(({ entry, types, conditions }) => {
      const values = exportsOf(program, path.join(folder, types))
        .filter(isValue)
        .map(({ name }) => name);
      return [entry, { conditions, values: values.sort(), types }];
    }),
  );
}

export function declarationsOf(folder: string): Declarations {
  const printer = ts.createPrinter({ removeComments: true });
  const own = programOf(folder)
    .getSourceFiles()
    .filter(({ fileName }) => fileName.startsWith(path.join(folder, "dist")));
  return Object.fromEntries(
    own.map((file) => [path.relative(folder, file.fileName), printer.printFile(file)]),
  );
}

/** Two copies of a package differ in their private members and their unique symbols, which no user's program can tell. */
function comparable(text: string): string {
  return text
    .replace(/^\s*(?:#private|(?:private|protected) (?!constructor)[^;]*);$/gm, "")
    .replace(/declare const (\w+): unique symbol;/g, 'declare const $1: "symbol $1";');
}

const FOLDER = path.join(ROOT, "build/surface");

function programWith(files: Record<string, string>, roots: string[]): ts.Program {
  const disk = ts.createCompilerHost(OPTIONS);
  const textOf = (name: string): string | undefined => files[path.relative(FOLDER, name)];
  return ts.createProgram(
    roots.map((name) => path.join(FOLDER, name)),
    OPTIONS,
    {
      ...disk,
      fileExists: (name) => textOf(name) !== undefined || disk.fileExists(name),
      directoryExists: (name) => name.startsWith(FOLDER) || ts.sys.directoryExists(name),
      getSourceFile: (name, version) => {
        const text = textOf(name);
        return text === undefined
          ? disk.getSourceFile(name, version)
          : ts.createSourceFile(name, text, version);
      },
    },
  );
}

/** What a generic export is tried with, since the compiler cannot compare two copies of a conditional type before that. */
const SAMPLES = [
  ...[
    "number",
    "bigint",
    "string",
    "boolean",
    "Date",
    "number[]",
    "string | undefined",
    "Map<string, number>",
  ],
  "{ a: string; b?: number; f(n: number): void }",
  ...["(n: number) => boolean", "(n: number, s: string) => Promise<void>", "[number]"],
];
const LATER_ARGUMENTS = ["", ", 1", ", 1, 2", ', "a"', ", { a: 1 }"];
const ARGUMENTS = SAMPLES.flatMap((first) => LATER_ARGUMENTS.map((rest) => `<${first}${rest}>`));

/** A user gets these from arbitype and makes none, so they may gain members. Any other type has to take what it took. */
const RECEIVED =
  /^(?:CheckResult|Clock|Duration|Index|PropertyFailure|PropertyTest|Random|Scheduler|Strategy|TestCase|Uniform\w*|VitePlugin)$/;

/** Says that a value of the first type may be given where the second is wanted. */
type Claim = [from: string, to: string];

/** The compiler's objection to each claim, if it has one. */
function objections(files: Record<string, string>, claims: readonly Claim[]): (string | undefined)[] {
  const lines = claims.map(([from, to], at) => `export const claim${at} = (given: ${from}): ${to} => given;`);
  const program = programWith({ ...files, "claims.ts": lines.join("\n") }, ["claims.ts"]);
  const file = program.getSourceFile(path.join(FOLDER, "claims.ts")) as ts.SourceFile;
  const found = claims.map((): string | undefined => undefined);
  for (const { start = 0, messageText } of program.getSemanticDiagnostics(file))
    found[file.getLineAndCharacterOfPosition(start).line] ??= ts
      .flattenDiagnosticMessageText(messageText, " ")
      .replaceAll(FOLDER, "")
      .replace(/\s+/g, " ")
      .slice(-300);
  return found;
}

/** The exports of `old` that `now` has lost or narrowed, each as `entry name: why`. */
export function breaks(
  old: Declarations,
  entries: Entries,
  now: Declarations,
  newEntries: Entries,
): string[] {
  const files = Object.fromEntries(
    Object.entries({ old, now }).flatMap(([side, all]) =>
      Object.entries(all).map(([name, text]) => [`${side}/${name}`, comparable(text)]),
    ),
  );
  const program = programWith(
    files,
    Object.values(entries).map(({ types }) => `old/${types}`),
  );
  const importOf = (side: string, types = "missing"): string =>
    `import("./${side}/${types.replace(/\.d\.([cm]?)ts$/, ".$1js")}")`;
  const uses = Object.entries(entries).flatMap(([entry, { types, values }]) => {
    const [before, after] = [importOf("old", types), importOf("now", newEntries[entry]?.types)];
    if (/^export =/m.test(old[types]))
      return [{ name: entry, was: `typeof ${before}`, is: `typeof ${after}`, isType: false }];
    return exportsOf(program, path.join(FOLDER, "old", types)).flatMap((exported) => {
      const { name } = exported;
      const { flags, declarations = [] } = resolved(program.getTypeChecker(), exported);
      const generic = declarations.flatMap((node) => (node as ts.InterfaceDeclaration).typeParameters ?? []);
      const use = (prefix: string, args: string) => ({
        name: `${entry} ${name}`,
        was: `${prefix}${before}.${name}${args}`,
        is: `${prefix}${after}.${name}${args}`,
        isType: prefix === "",
      });
      return (generic.length > 0 ? [...ARGUMENTS, ""] : [""]).flatMap((args) => [
        ...(values.includes(name) ? [use("typeof ", args)] : []),
        ...(flags & ts.SymbolFlags.Type ? [use("", args)] : []),
      ]);
    });
  });
  // Only what compiled under the old release is promised.
  const invalid = objections(
    files,
    uses.map(({ was }) => [was, "unknown"]),
  );
  const compiled = uses.filter((_, at) => invalid[at] === undefined);
  // A generic export is compared as a whole only if no sample suits it.
  const sampled = new Set(compiled.flatMap(({ name, was }) => (was.endsWith(">") ? name : [])));
  const valid = compiled.filter(({ name, was }) => was.endsWith(">") || !sampled.has(name));
  const untried = [...new Set(uses.map(({ name }) => name))].filter(
    (name) => !valid.some((one) => one.name === name),
  );
  const claims = valid.flatMap(({ name, was, is, isType }): [string, Claim][] => [
    [name, [is, was]],
    [name, [`keyof ${was}`, `keyof ${is}`]],
    ...(isType && !RECEIVED.test(name.split(" ")[1]) ? [[name, [was, is]] as [string, Claim]] : []),
  ]);
  const found = objections(
    files,
    claims.map(([, claim]) => claim),
  );
  const first = new Map(
    claims.flatMap(([name], at) => (found[at] ? [[name, found[at]] as const] : [])).reverse(),
  );
  return [
    ...untried.map((name) => `${name}: no sample suits it`),
    ...[...first].map((pair) => pair.join(": ")),
  ];
}
