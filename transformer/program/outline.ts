/**
 * An analysis spends most of its time parsing declarations that it never uses: the DOM, Node's modules, the test
 * runner. An outline of those files keeps only the declarations whose names an earlier analysis looked up. The next
 * analysis reads the outline, and starts again with the whole files if it looks up a name that was left out.
 */
import type * as ts from "typescript";
import { isInstalled, type TypeScript } from "../compiler/compiler.js";
import { isOwnFile } from "../compiler/package-root.js";
import { LIB_FOLDER, loadToolchain } from "./typescript.js";

/**
 * A file's text with some statements left out. For each stretch of text that is kept, `pieces` holds its offset in
 * `text` and its offset in the original file.
 */
export interface OutlinedFile {
  text: string;
  pieces: [start: number, original: number][];
  /** The hash of the original file's text. */
  hash?: string | undefined;
}

export interface Outline {
  files: Record<string, OutlinedFile>;
  omitted: string[];
  /** The names that earlier analyses looked up, whose declarations the outline keeps. */
  used: string[];
}

/**
 * A placeholder variable, added to each scope from which the outline omits a value. Code such as `keyof typeof fs`
 * lists a scope's values without looking up their names, so it would miss the omitted ones unnoticed. With the
 * placeholder there, listing the keys looks up `__omitted`, and reading the values' types looks up the undeclared
 * `__Omitted`. Either lookup shows that the whole file is needed. Symbol tables store such names with an extra
 * underscore, so merely copying a table triggers neither lookup.
 */
const TRIPWIRE = { declaration: "var __omitted: __Omitted;", lookups: ["__omitted", "___Omitted"] };

/**
 * Names that an outline never omits. The checker fetches some of them at start-up, and the rest are so common that the
 * user's next edit may well need them.
 */
const ALWAYS_KEPT =
  /^(?:(?:Readonly)?(?:Array|Map|Set)|Object|(?:Callable|Newable)?Function|String|Number|Boolean|BigInt|RegExp|Date|Error|Promise|Math|JSON|Symbol)(?:Constructor)?$|^(?:IArguments|ThisType|console|Record|Partial|Required|Readonly|Pick|Omit|Exclude|Extract|NonNullable)$/;

/**
 * The name under which the checker looks up a `declare module "fs"`, quotes included. Returns `undefined` if the name
 * has a wildcard, or if the block also augments another module or the global scope.
 */
function ambientModuleName(ts: TypeScript, node: ts.Statement): string | undefined {
  if (!ts.isModuleDeclaration(node) || ts.isExternalModule(node.getSourceFile())) return undefined;
  const { name, body } = node;
  const isAugmentation = (inner: ts.Statement): boolean =>
    ts.isModuleDeclaration(inner) &&
    (ts.isStringLiteral(inner.name) || (inner.flags & ts.NodeFlags.GlobalAugmentation) !== 0);
  const isPlain = body && ts.isModuleBlock(body) && !body.statements.some(isAugmentation);
  return isPlain && !name.text.includes("*") ? `"${name.text}"` : undefined;
}

/**
 * The names that a statement declares, or `undefined` if it must stay in the outline. A value, as opposed to a type,
 * can be omitted only if `mayOmitValues` is true. That is for files such as `@types/node`, whose values only the
 * project's own code would list, as with `keyof typeof fs`.
 */
function omissibleNames(ts: TypeScript, node: ts.Statement, mayOmitValues: boolean): string[] | undefined {
  if (ts.getCombinedModifierFlags(node as unknown as ts.Declaration) & ts.ModifierFlags.Default)
    return undefined;
  const isType = ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node);
  if (!isType && !mayOmitValues) return undefined;
  const declarations = ts.isVariableStatement(node)
    ? node.declarationList.declarations
    : [node as ts.DeclarationStatement];
  const isNamed =
    isType ||
    ts.isVariableStatement(node) ||
    ts.isFunctionDeclaration(node) ||
    ts.isClassDeclaration(node) ||
    ts.isModuleDeclaration(node);
  const names = declarations.map(({ name }) =>
    name && ts.isIdentifier(name) ? String(name.escapedText) : ambientModuleName(ts, node),
  );
  const isGlobalBlock = (node.flags & ts.NodeFlags.GlobalAugmentation) !== 0;
  return isNamed && !isGlobalBlock && names.every((name) => name !== undefined) ? names : undefined;
}

function outlineFile(
  ts: TypeScript,
  file: ts.SourceFile,
  used: ReadonlySet<string>,
  omitted: Set<string>,
): OutlinedFile {
  const outlined: OutlinedFile = { text: "", pieces: [] };
  const isPlatform =
    file.fileName.startsWith(LIB_FOLDER) ||
    /\/(?:@types\/node|undici-types)\//.test(file.fileName) ||
    isOwnFile(file);
  let from = 0;
  const keepUpTo = (end: number): void => {
    if (end === from) return;
    outlined.pieces.push([outlined.text.length, from]);
    outlined.text += file.text.slice(from, end);
  };
  const visit = (statements: readonly ts.Statement[], mayOmitValues: boolean): void => {
    const wired = new Set<string>();
    for (const node of statements) {
      const names = omissibleNames(ts, node, mayOmitValues);
      if (names?.every((name) => !used.has(name) && !ALWAYS_KEPT.test(name))) {
        // Keeps the comments before the first statement, which may be `/// <reference>` directives.
        keepUpTo(node.pos || node.getStart(file));
        if (node.pos === 0) outlined.text += ";";
        const start = /^(?:export\s+)?(?:declare\s+)?/.exec(node.getText(file))?.[0] ?? "";
        const isValue =
          !ts.isInterfaceDeclaration(node) && !ts.isTypeAliasDeclaration(node) && names[0][0] !== '"';
        if (isValue && !wired.has(start)) outlined.text += `\n${start}${TRIPWIRE.declaration}`;
        if (isValue) wired.add(start);
        from = node.end;
        for (const name of names) omitted.add(name);
      } else if (ts.isModuleDeclaration(node) && node.body && ts.isModuleBlock(node.body)) {
        // Omits no value inside `namespace N { ... }`, since `N` would stop being a value if only types were left.
        visit(node.body.statements, mayOmitValues && (names === undefined || ts.isStringLiteral(node.name)));
      }
    }
  };
  visit(file.statements, isPlatform);
  keepUpTo(file.text.length);
  // Adds a dummy export if needed, so that a module whose exports were all omitted is still a module.
  const hasModuleSyntax = file.statements.some(
    (node) => ts.isImportDeclaration(node) || ts.isExportDeclaration(node) || ts.isExportAssignment(node),
  );
  if (ts.isExternalModule(file) && !hasModuleSyntax) outlined.text += "\nexport type __Outlined = never;";
  return outlined;
}

/**
 * Whether `file` declares arbitype's public API. Such a file is never outlined, since the user's next edit may well use
 * more of that API.
 */
function isPublic(file: ts.SourceFile): boolean {
  return isOwnFile(file) && /runtime\/(?:types\/|strategies\/combinators|[\w.-]+$)/.test(file.fileName);
}

/** Whether `file` is eligible for an outline but was parsed whole. */
export function lacksOutline(file: ts.SourceFile & Partial<OutlinedFile>): boolean {
  return file.isDeclarationFile && isInstalled(file) && !isPublic(file) && file.pieces === undefined;
}

/** Returns `base` extended with an outline of each of `files`. */
export function outlineOf(
  files: readonly ts.SourceFile[],
  used: ReadonlySet<string>,
  hashOf: (file: string) => string | undefined,
  base: Outline | undefined,
): Outline {
  const { ts } = loadToolchain();
  const omitted = new Set([...TRIPWIRE.lookups, ...(base?.omitted ?? [])]);
  const outlines = { ...base?.files };
  for (const file of files)
    outlines[file.fileName] = { ...outlineFile(ts, file, used, omitted), hash: hashOf(file.fileName) };
  return {
    files: outlines,
    omitted: [...omitted],
    used: [...used].filter((name) => /^(?:[\w$]+|"[^"]+")$/.test(name)),
  };
}
