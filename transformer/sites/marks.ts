/** Finds `// @derive Arbitrary`. */
import { readFileSync } from "node:fs";
import type * as ts from "typescript";
import { CompileError, forEachDescendant, isInstalled, type TypeScript } from "../compiler/compiler.js";
import { sourceNameOf } from "../compiler/internals.js";
import { isNear } from "../compiler/spelling.js";

export interface Marks {
  declarations: ts.NamedDeclaration[];
  errors: CompileError[];
}

/**
 * Matches a possible mark: a word like "derive" at the start of a comment line, or after an `@` in a doc comment. It
 * captures the opener, the word and the rest of the line.
 */
const CANDIDATE =
  /(?<=\/\/+[ \t]*|\/\*+[ \t]*|^[ \t]*\*[ \t]*|\/\*\*[^\n]*[ \t](?=@))(@ ?|#\[|)([deDE][a-zA-Z]{4,6})\b([^\r\n]*)/gm;
/** A quick test that rules out most files before the much slower `CANDIDATE` runs. */
const MAY_HAVE_MARKS = /@ ?[de][a-z]{2,3}[iv][a-z]{1,3}\b|\barbi?t[a-z]{1,3}y\b/i;
const MARKABLE = "an interface, alias, enum or class, or an exported function or static method";

/** The outermost node that follows the comment at `position`, or `undefined` if `position` is not in a comment. */
function nodeAfter(file: ts.SourceFile, position: number): ts.Node | undefined {
  for (let node: ts.Node = file; ;) {
    const child: ts.Node | undefined = node.forEachChild((one) =>
      one.pos <= position && position < one.end ? one : undefined,
    );
    if (child === undefined)
      return node.getChildCount(file) > 0
        ? node.getChildren(file).find((token) => token.pos <= position && position < token.getStart(file))
        : undefined;
    if (position < child.getStart(file)) return child;
    node = child;
  }
}

function declarationAt(ts: TypeScript, start: ts.Node): ts.NamedDeclaration | undefined {
  // A comment between a decorator and its class is attached to a modifier or to `class`, so this takes the parent.
  const node = ts.isModifierLike(start) || start.kind === ts.SyntaxKind.ClassKeyword ? start.parent : start;
  if (ts.isVariableStatement(node))
    return node.declarationList.declarations.length === 1 ? node.declarationList.declarations[0] : undefined;
  const isMember =
    (ts.isMethodDeclaration(node) || ts.isPropertyDeclaration(node)) &&
    ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Static;
  const isType =
    ts.isInterfaceDeclaration(node) ||
    ts.isTypeAliasDeclaration(node) ||
    ts.isEnumDeclaration(node) ||
    ts.isClassLike(node);
  return isMember || isType || ts.isFunctionDeclaration(node) ? (node as ts.NamedDeclaration) : undefined;
}

/**
 * Whether a match of `CANDIDATE` is meant as our mark, even if misspelt. Prose that starts with "derive" is not, and
 * nor are other tools' `@derive(Debug)` and `@derived`.
 */
function isMeantForUs(opener: string, word: string, rest: string): boolean {
  if (!isNear(word, "derive")) return false;
  const words: string[] = rest.match(/\w+/g) ?? [];
  const namesUs = words.some((name) => isNear(name, "Arbitrary"));
  if (opener === "") return namesUs && words.length === 1;
  return namesUs || (word === "derive" && !rest.startsWith("("));
}

/** Whether a comment only talks about the mark: between backticks, or as a line of an example in JSDoc. */
function isQuoted(text: string, position: number): boolean {
  const before = text.slice(text.lastIndexOf("\n", position) + 1, position);
  return before.split("`").length % 2 === 0 || /^\s*\*\s*\/\//.test(before);
}

/** The marks in `code`, misspelt ones too. Some may turn out to be inside a string. */
function candidatesIn(code: string): { text: string; index: number }[] {
  if (!MAY_HAVE_MARKS.test(code)) return [];
  return [...code.matchAll(CANDIDATE)].flatMap(({ 1: opener, 2: word, 3: line, index }) => {
    const rest = line.replace(/\*\/.*| @.*/, "").trimEnd();
    return isMeantForUs(opener, word, rest) && !isQuoted(code, index)
      ? { text: opener + word + rest, index }
      : [];
  });
}

export const mayHaveMarks = (code: string): boolean => candidatesIn(code).length > 0;

function scan(ts: TypeScript, file: ts.SourceFile): Marks {
  const marks: Marks = { declarations: [], errors: [] };
  for (const { text, index } of candidatesIn(file.text)) {
    const node = nodeAfter(file, index);
    if (node === undefined) continue;
    const refuse = (message: string): void =>
      void marks.errors.push(new CompileError(message, { file, start: index, length: text.length }));
    const declaration = declarationAt(ts, node);
    if (!/^@derive\b.*\bArbitrary\b/.test(text))
      refuse(`\`${text}\` is not understood.\n  Write \`// @derive Arbitrary\`.`);
    else if (declaration) marks.declarations.push(declaration);
    else refuse(`\`@derive Arbitrary\` has no effect here.\n  Put it directly above ${MARKABLE}.`);
  }
  return marks;
}

function qualifiedName(node: ts.Node): string {
  const own = (node as ts.NamedDeclaration).name?.getText();
  return (node.parent ? qualifiedName(node.parent) : "") + (own ? `.${own}` : "");
}

export function findMarks(ts: TypeScript, file: ts.SourceFile): Marks {
  // A referenced project is read through its declaration files, which drop line comments. So its marks are found in the
  // source file, and matched to the declarations by name.
  const sourceName = sourceNameOf(file);
  if (!file.isDeclarationFile || /\.d\.[cm]?ts$/.test(sourceName)) {
    const marks = scan(ts, file);
    return isInstalled(file) ? { ...marks, errors: [] } : marks;
  }
  const source = ts.createSourceFile(
    sourceName,
    readFileSync(sourceName, "utf8"),
    ts.ScriptTarget.Latest,
    true,
  );
  const names = new Set(scan(ts, source).declarations.map((node) => `${node.kind} ${qualifiedName(node)}`));
  const declarations: ts.NamedDeclaration[] = [];
  if (names.size > 0)
    forEachDescendant(
      file,
      (node) =>
        void (
          names.has(`${node.kind} ${qualifiedName(node)}`) && declarations.push(node as ts.NamedDeclaration)
        ),
    );
  return { declarations, errors: [] };
}
