/**
 * Reads a file's imports and exports with regular expressions, since parsing takes fifty times as long. A match may be
 * only text in a string or a comment, so any import that is not at the top of the file is marked as doubtful.
 */
import { isDeclarationFile } from "../compiler/compiler.js";
import { ARITIES } from "../sites/calls.js";
import { mayHaveMarks } from "../sites/marks.js";
import { SOURCE } from "./files.js";
import type { Usage } from "./resolution/resolution.js";

export interface Reference {
  specifier: string;
  /** `path` and `types` are the two kinds of `/// <reference>`. */
  kind: Usage | "path" | "types";
  isTypeOnly?: true;
  /** True for `export * from`. */
  isStar?: true;
  /** True if the file may re-export a name that it imports from `specifier`. */
  isPassedOn?: true;
  /** True if the specifier comes from `declare module`, and not from an import. */
  isAugmented?: true;
  /** True if the match may be inside a string or a comment, which only a parser can tell. */
  isDoubtful?: true;
}

export interface Scan {
  references: Reference[];
  /** The names that the file exports directly, separated by spaces. The list may have extra or missing names. */
  names: string;
  /** True if the file may declare something that other files can see without an import. */
  isGlobal: boolean;
  hasMarks: boolean;
  /** True if the file calls something with the same name as one of arbitype's functions. */
  namesCallee: boolean;
}

/**
 * A `Reference` with its position in the file. `clause` is the text before `from`, such as `{ a, b }` in
 * `import { a, b } from "x"`.
 */
export interface Statement {
  reference: Reference;
  clause?: string;
  start: number;
  end: number;
}

const COMMENT = String.raw`//[^\n]*(?![^\n])|/\*[^*]*\*+(?:[^/*][^*]*\*+)*/`;
const GAP = String.raw`(?:\s|${COMMENT})*`;
const QUOTED = String.raw`(?:"(?<double>[^"\n]+)"|'(?<single>[^'\n]+)'|\x60(?<ticked>[^\x60$\n]+)\x60)`;
const WORD = String.raw`[\w$\u0080-\uffff]+`;
const BRACES = String.raw`\{(?:[^{}/]|${COMMENT})*\}`;
/** Matches an import or export clause of up to six tokens. The longest is `a, * as b` after `type` or `defer`. */
const CLAUSE = String.raw`(?:${GAP}(?:${WORD}(?![\w$\u0080-\uffff])|[*,]|${BRACES}|"[^"\n]*")){1,6}?`;
const MODE = String.raw`(?:[\s,]*(?:\{\s*)?(?:with|assert)[\s:]*\{(?:\s*["']resolution-mode["']\s*:\s*["'](?<mode>\w+))?[^{}]*\})?`;

const sticky = (source: string): RegExp => new RegExp(source, "y");
const FROM = sticky(`(?:import|export)(?<clause>${CLAUSE})${GAP}from${GAP}${QUOTED}${MODE}`);
const BARE = sticky(`import${GAP}${QUOTED}`);
const CALL = sticky(String.raw`(?:import|require)${GAP}\(${GAP}${QUOTED}${MODE}`);
const AUGMENTATION = sticky(String.raw`declare\s+module${GAP}${QUOTED}`);
const GLOBAL = sticky(String.raw`declare\s+global${GAP}\{|export\s+as\s+namespace\b`);
/** Matches `global {`, since a declaration file may leave out the `declare` of `declare global {`. */
const BARE_GLOBAL = /^[ \t]*global\s*\{/m;
const TOKENS = new RegExp(
  String.raw`${COMMENT}|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|\x60(?:\\[^]|[^\x60\\])*\x60|[{}]|` +
    String.raw`(?<![\w$.])(?:export|import(?!\s*[(.]|\s+[\w$]+\s*=(?!\s*require)))(?![\w$])`,
  "g",
);
const EXPORT = sticky(
  String.raw`export${GAP}(?:(?:type${GAP})?(?<list>${BRACES})|(?:(?:declare|abstract|async|const(?=\s+enum\b))\s+)*\w+[\s*]+(?<name>${WORD}))`,
);
/** Matches the text allowed between the imports at the top of a file, such as comments and directives. */
const TRIVIA = sticky(String.raw`(?:[\s;]|${COMMENT}|#![^\n]*|["']use [\w ]+["'])*`);

const DIRECTIVE =
  /\/\/\/\s*<reference\s[^>]*?\b(path|types|lib)\s*=\s*["']([^"']+)["'](?:[^>]*resolution-mode)?/gm;
const CALLEES = Object.keys(ARITIES).join("|");
const CALLEE = new RegExp(
  String.raw`\b(?:${CALLEES})\b["'\])!\s]*(?:[(<]|\?\.|\.\s*(?:skip|only|concurrent))`,
);

function matchAt(pattern: RegExp, text: string, start: number): RegExpExecArray | null {
  pattern.lastIndex = start;
  return pattern.exec(text);
}

function triviaEnd(text: string, start: number): number {
  return start + (matchAt(TRIVIA, text, start)?.[0].length ?? 0);
}

/** The text from the start of the line up to `position`, limited to 500 characters in case the file is minified. */
function lineBefore(text: string, position: number): string {
  const near = text.slice(Math.max(0, position - 500), position);
  return near.slice(near.lastIndexOf("\n") + 1);
}

const isInComment = (before: string): boolean => /^\s*(?:\/\/|(?:\/\*|\*)(?!\/|.*\*\/))/.test(before);

/**
 * Yields each keyword that may start an import, an export or a declaration. In JavaScript files this includes imports
 * in comments, since JSDoc can import types.
 */
function* keywordsIn(file: string, text: string): Generator<{ word: string; start: number }> {
  const isTyped = SOURCE.test(file);
  for (const { 0: word, index } of text.matchAll(/\b(?:import|export|declare|require)\b/g)) {
    const before = lineBefore(text, index);
    const isCode = !isInComment(before) && !/(?:^|[^.])\.$|\$$/.test(before);
    // In a TypeScript file, `require` counts as an import only in `import x = require("x")`.
    const isOrdinaryCall = isTyped && word === "require" && !/\bimport\b[^=;]*=\s*$|^\s*$/.test(before);
    if (isTyped ? isCode && !isOrdinaryCall : isCode || word === "import" || word === "require")
      yield { word, start: index };
  }
}

function statementAt(file: string, text: string, word: string, start: number): Statement | undefined {
  const at = (pattern: RegExp): RegExpExecArray | null => matchAt(pattern, text, start);
  const call = at(CALL);
  const match = call ?? (word === "declare" ? at(AUGMENTATION) : (at(BARE) ?? at(FROM)));
  if (!match?.groups) return undefined;
  const { double, single, ticked, clause, mode } = match.groups;
  const reference: Reference = { specifier: double ?? single ?? ticked, kind: "static" };
  if (word === "require" || mode === "require") reference.kind = "require";
  else if (mode === "import") reference.kind = "import";
  else if (call && !isDeclarationFile(file)) reference.kind = "dynamic";
  if (word === "declare") reference.isAugmented = true;
  if (word === "export") reference.isPassedOn = true;
  const code = withoutComments(clause ?? "");
  if (/^\s*type\b\s*[^\s,]/.test(code)) reference.isTypeOnly = true;
  if (/^\s*(?:type\s*)?\*\s*$/.test(code)) reference.isStar = true;
  return { reference, clause, start, end: start + match[0].length };
}

export function statementsIn(file: string, text: string): Statement[] {
  return [...keywordsIn(file, text)].flatMap(({ word, start }) => statementAt(file, text, word, start) ?? []);
}

export function withoutComments(code: string): string {
  return code.replace(new RegExp(COMMENT, "g"), " ");
}

export function wordsIn(code: string): string[] {
  return withoutComments(code).match(new RegExp(WORD, "g")) ?? [];
}

/** Whether the file has a top-level import or export. If it has none, all its declarations are global. */
export function isModule(file: string, text: string): boolean {
  let depth = 0;
  for (const [token] of text.matchAll(TOKENS)) {
    depth += Number(token === "{") - Number(token === "}");
    if (depth === 0 && (token === "import" || token === "export")) return true;
  }
  return !SOURCE.test(file) && /\brequire\s*\(|\bexports\s*[.=[]/.test(text);
}

export function scan(file: string, text: string): Scan {
  const result: Scan = { references: [], names: "", isGlobal: false, hasMarks: false, namesCallee: false };
  if (file.endsWith(".json")) return result;
  const names: string[] = [];
  let headerEnd = triviaEnd(text, 0);
  for (const [whole, kind, specifier] of text.slice(0, headerEnd).matchAll(DIRECTIVE)) {
    if (kind === "lib" || whole.endsWith("resolution-mode")) result.isGlobal = true;
    if (kind === "path" || kind === "types") result.references.push({ specifier, kind });
  }
  let hasExportList = false;
  for (const { word, start } of keywordsIn(file, text)) {
    const statement = statementAt(file, text, word, start);
    if (statement) {
      if (start === headerEnd) headerEnd = triviaEnd(text, statement.end);
      else statement.reference.isDoubtful = true;
      result.references.push(statement.reference);
    }
    result.isGlobal ||= matchAt(GLOBAL, text, start) !== null;
    if (word !== "export") continue;
    const { list, name } = matchAt(EXPORT, text, start)?.groups ?? {};
    names.push(...(name ? [name] : wordsIn(list ?? statement?.clause ?? "")));
    hasExportList ||=
      !statement && /^export\s*(?:[{=]|type\s*\{|import\b)/.test(text.slice(start, start + 20));
  }
  if (hasExportList) for (const reference of result.references) reference.isPassedOn = true;
  return {
    references: result.references,
    names: names.join(" "),
    isGlobal: result.isGlobal || !isModule(file, text) || (isDeclarationFile(file) && BARE_GLOBAL.test(text)),
    hasMarks: mayHaveMarks(text),
    namesCallee: CALLEE.test(text),
  };
}
