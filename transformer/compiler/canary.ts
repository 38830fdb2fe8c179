/**
 * Tests each function of `internals.ts` on a small program, so that a TypeScript version with different internals
 * causes an error rather than a wrong schema.
 */
import type * as ts from "typescript";
import type { Compiler, TypeScript } from "./compiler.js";
import * as internals from "./internals.js";

/** The TypeScript versions that arbitype's own tests cover. `checkVersion` skips its checks for these. */
const TESTED = ["5.9", "6.0"];

const SOURCE = `import type {} from "elsewhere";
export type Box<T extends K[], K> = { item: T };
export type Boxed = Box<1[], 1>;
export type Plain = { a: 1 };
export type Copy<T> = { [K in keyof T]: T[K] };
export type Mapped = Copy<Plain>;
export type Both = Plain & { a: number };
export type Written = any;
export type Unresolved = Missing;
export type Yes = true;
declare global { interface Array<T> { [at: number]: T } }`;

function checksOn(compiler: Compiler, file: ts.SourceFile): Record<string, () => boolean> {
  const { ts, checker } = compiler;
  const aliases = file.statements.filter(ts.isTypeAliasDeclaration);
  const named = (name: string): ts.Type =>
    checker.getTypeAtLocation(aliases.find((node) => node.name.text === name) as ts.Node);
  const text = (type: ts.Type | undefined): string | undefined => type && checker.typeToString(type);
  const [item] = aliases[0].typeParameters?.map((node) => checker.getTypeAtLocation(node)) ?? [];
  const linksIn = (name: string): internals.Links => internals.checkerLinks(named(name).getProperties()[0]);
  const tuple = ts.factory.createTupleTypeNode([
    ts.factory.createKeywordTypeNode(ts.SyntaxKind.UnknownKeyword),
  ]);
  return {
    instantiate: () =>
      text(internals.instantiate(compiler, named("Box"), [item], [named("Plain")])) === "Box<Plain, K>",
    instantiateAs: () => text(internals.instantiateAs(compiler, item, named("Boxed"))) === "1[]",
    typeOfMadeNode: () => text(internals.typeOfMadeNode(compiler, tuple)) === "[unknown]",
    unionOfTypes: () => internals.unionOfTypes(compiler, [named("Plain"), named("Yes")]).isUnion(),
    intrinsicNameOf: () =>
      internals.intrinsicNameOf(named("Written")) === "any" &&
      internals.intrinsicNameOf(named("Unresolved")) !== "any",
    sourceOfMapped: () =>
      named("Mapped").getProperties() && internals.sourceOfMapped(named("Mapped")) === named("Plain"),
    writtenConstraintOf: () =>
      checker.getBaseConstraintOfType(item) !== undefined &&
      text(internals.writtenConstraintOf(item)) === "K[]",
    checkerLinks: () => {
      const { mappedType, keyType, nameType, syntheticOrigin } = linksIn("Mapped");
      return (
        mappedType?.declaration.kind === ts.SyntaxKind.MappedType &&
        [keyType, nameType].every((type) => text(type) === '"a"') &&
        syntheticOrigin?.name === "a" &&
        linksIn("Both").containingType === named("Both")
      );
    },
    localsOf: () => internals.localsOf(file)?.has("Plain" as ts.__String) === true,
    declaredBy: () => internals.declaredBy(aliases[0])?.name === "Box",
    specifiersIn: () => internals.specifiersIn(file)[0].text === "elsewhere",
    sourceNameOf: () => "originalFileName" in file,
    syntaxErrorsIn: () =>
      internals.syntaxErrorsIn(ts.createSourceFile("b.ts", "(", ts.ScriptTarget.Latest)).length > 0,
  };
}

/** Returns the names of the functions in `internals.ts` that do not work with `ts`. */
export function brokenInternals(ts: TypeScript): string[] {
  const options = { noLib: true, noResolve: true, types: [], strict: true };
  const file = ts.createSourceFile("canary.ts", SOURCE, ts.ScriptTarget.Latest);
  const program = ts.createProgram([file.fileName], options, {
    ...ts.createCompilerHost(options),
    getSourceFile: () => file,
  });
  const checks = checksOn({ ts, program, checker: program.getTypeChecker() }, file);
  return Object.keys(internals).filter((name) => {
    try {
      return !checks[name]();
    } catch {
      return true;
    }
  });
}

const checked = new WeakSet<TypeScript>();

export function checkVersion(ts: TypeScript): void {
  if (TESTED.includes(ts.versionMajorMinor) || checked.has(ts)) return;
  const broken = brokenInternals(ts);
  if (broken.length > 0)
    throw new Error(
      `arbitype cannot read types with TypeScript ${ts.version}, in which ${broken.join(", ")} would not work.\n` +
        `Use TypeScript ${TESTED.join(" or ")}, or a later arbitype.`,
    );
  checked.add(ts);
}
