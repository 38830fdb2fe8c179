import type * as ts from "typescript";
import { CompileError, isInstalled, memo, type Location, type TypeScript } from "../../compiler/compiler.js";
import { nearest } from "../../compiler/spelling.js";
import { isChoiceRule, leniently, TAG_NAMES, type Rule, type RuleName } from "./rules.js";

const NUMBER = /^[+-]?(?:\d[\d_]*n|0x[\da-f_]+n?|(?:\d[\d_]*\.?[\d_]*|\.\d+)(?:e[+-]?\d+)?)$/i;
/** Other tools' tags that resemble ours, and must not be reported as misspellings. */
const LOOKALIKES = new Set(["height", "formal", "formats", "patterns", "minimal", "maximal", "weights"]);
/**
 * Matches the tag that ends a `@pattern` or `@const` value. The value may contain " @", so only a known tag ends it.
 */
const KNOWN_TAG = new RegExp(`\\s@(?:${TAG_NAMES.join("|")}|default|example|description|deprecated)\\b`);

function endsLine(text: string, comment: ts.CommentRange): boolean {
  return /^[ \t]*(?:\r|\n|\/\/|\}|$)/.test(text.slice(comment.end, comment.end + 80));
}

/**
 * The comments at `position`, before `node`. TypeScript's own JSDoc lookup would miss a comment that follows other code
 * on its line. A comment at the end of a line is skipped, since it belongs to the previous member.
 */
function commentsAt(ts: TypeScript, node: ts.Node, position: number): ts.CommentRange[] {
  const { text } = node.getSourceFile();
  const followsOpener = !ts.isStatement(node) && /[{([|=<]/.test(text[position - 1]);
  const sameLine = position === 0 ? [] : (ts.getTrailingCommentRanges(text, position) ?? []);
  return [
    ...sameLine.filter((comment) => followsOpener || !endsLine(text, comment)),
    ...(ts.getLeadingCommentRanges(text, position) ?? []),
  ];
}

/** The comments that belong to a declaration, a member or an arm. */
function commentsOf(ts: TypeScript, node: ts.Node): ts.CommentRange[] {
  const { text } = node.getSourceFile();
  const afterEnd = node.end + (/^[ \t]*,/.exec(text.slice(node.end, node.end + 8))?.[0].length ?? 0);
  const trailing = ts.isStatement(node) ? [] : (ts.getTrailingCommentRanges(text, afterEnd) ?? []);
  // A member's node includes its semicolon, so also look for a comment between the type and the semicolon.
  const type = ts.isStatement(node) ? undefined : (node as ts.PropertySignature).type;
  const inner =
    type && /[;,]/.test(text[node.end - 1]) ? (ts.getTrailingCommentRanges(text, type.end) ?? []) : [];
  const own = [
    ...commentsAt(ts, node, node.pos),
    ...inner,
    ...trailing.filter((comment) => endsLine(text, comment)),
  ];
  if (!ts.isUnionTypeNode(node.parent) || !ts.isTypeNode(node)) return own;
  // An arm's comment may also come before its `|`.
  const { types, pos } = node.parent;
  const beforeBar = types[types.indexOf(node) - 1]?.end ?? pos;
  return beforeBar === node.pos ? own : [...commentsAt(ts, node, beforeBar), ...own];
}

function parseNumber(text: string): number | bigint | undefined {
  if (!NUMBER.test(text)) return undefined;
  const digits = text.replaceAll("_", "");
  const number = Number(digits.replace(/n$/, "").replace(/^-(?=0x)/i, "")) * (/^-0x/i.test(digits) ? -1 : 1);
  // Return a bigint for a whole number that a double would round, since it may be the bound of a bigint type.
  const isExact = Number.isSafeInteger(number) || !/^-?\d+n?$/.test(digits);
  return isExact ? (Number.isFinite(number) ? number : undefined) : BigInt(digits.replace(/n$/, ""));
}

function parseConstant(text: string): Rule["value"] {
  if (/^-?\d+n$/.test(text)) return BigInt(text.slice(0, -1));
  try {
    const value: unknown = JSON.parse(text.replace(/^'(.*)'$/, '"$1"'));
    return typeof value === "object" && value !== null ? undefined : (value as Rule["value"]);
  } catch {
    return text;
  }
}

/**
 * Parses a tag's value. If it is malformed, returns a description of what was expected. Words after a
 * number are ignored.
 */
function parseValue(name: RuleName, text: string): { value: Rule["value"] } | string {
  const [word] = text.split(/\s/);
  if (name === "pattern") return text === "" ? "a regex" : { value: text };
  if (name === "format") return { value: word };
  if (name === "const")
    return parseConstant(text) === undefined
      ? "a string, number, boolean or null"
      : { value: parseConstant(text) };
  if (name === "skip") return { value: true };
  if (name === "uniqueItems")
    return /^(?:true|false|-|)$/.test(word) ? { value: word !== "false" } : "nothing, `true` or `false`";
  const value = parseNumber(word);
  if (name === "weight")
    return value !== undefined && value >= 0 ? { value: Number(value) } : "a number of 0 or more";
  if (name === "multipleOf") return value !== undefined && value > 0 ? { value } : "a number above 0";
  const date = /^["']?([+-]?\d{4,6}-\d\d[\w:.+-]*)["']?$/.exec(word)?.[1];
  if (/imum$/.test(name))
    return (value ?? date) === undefined ? "a number, or for a date an ISO string" : { value: value ?? date };
  return Number.isSafeInteger(value) && (value as number) >= 0 ? { value } : "a whole number of 0 or more";
}

/** Each `@name` in a comment, with the rest of its line up to the next tag. */
function tagsIn(
  file: ts.SourceFile,
  { pos, end }: ts.CommentRange,
): { name: string; text: string; location: Location }[] {
  const comment = file.text.slice(pos, end);
  // Outside JSDoc, a comment counts only if it opens with a tag.
  if (!comment.includes("@") || !/^\/\*\*|^\/[/*]\s*@/.test(comment)) return [];
  const body = comment.replace(/\*\/$/, "").replace(/```[^]*?```/g, (code) => " ".repeat(code.length));
  return [...body.matchAll(/(?<=^\/[/*]+|\s\*?)@(\w+)[ \t]*/g)].map(({ 0: opening, 1: name, index }) => {
    const [line] = body.slice(index + opening.length).split(/\r?\n/);
    const next = name === "pattern" || name === "const" ? KNOWN_TAG : /(?:^|\s)@\w/;
    return {
      name,
      text: line.split(next)[0].trim(),
      location: { file, start: pos + index, length: name.length + 1 },
    };
  });
}

/** Parses a tag into a rule, or returns `undefined` if the tag is not ours. Throws if it is misspelt or malformed. */
function readTag({ name, text, location }: ReturnType<typeof tagsIn>[0]): Rule | undefined {
  const known = TAG_NAMES.find((tag) => tag === name);
  if (known === undefined) {
    const meant = LOOKALIKES.has(name) ? undefined : nearest(name, TAG_NAMES);
    if (meant) throw new CompileError(`\`@${name}\` is no tag.\n  Did you mean \`@${meant}\`?`, location);
    return undefined;
  }
  // Ignore Prettier's bare `@format` pragma, and JSDoc's own `@const` with or without a type.
  if ((known === "format" && text === "") || (known === "const" && /^(?:$|\{\w[^:]*\})/.test(text)))
    return undefined;
  const parsed = parseValue(known, text);
  if (typeof parsed !== "string") return { name: known, value: parsed.value, tag: location };
  throw new CompileError(
    `\`@${name}${text && ` ${text}`}\` is malformed.\n  \`@${name}\` takes ${parsed}.`,
    location,
  );
}

/**
 * Reads the tags in the user's own code, and throws on mistakes. A tag such as `@min 1` may belong to another tool, so
 * it is reported as a misspelling only if none of our tags accompanies it.
 */
function strictly(tags: ReturnType<typeof tagsIn>): Rule[] {
  const rules = tags.flatMap((tag) => readTag(tag) ?? []);
  const short = tags.find(
    ({ name, text }) => /^(?:min|max)(?:len|size|value)?$/i.test(name) && /^[+-]?\.?\d/.test(text),
  );
  if (rules.length > 0 || short === undefined) return rules;
  const bound = short.name.slice(0, 3).toLowerCase();
  throw new CompileError(
    `\`@${short.name}\` is no tag.\n  Did you mean \`@${bound}imum\`, \`@${bound}Length\` or \`@${bound}Items\`?`,
    short.location,
  );
}

/** The rules in `comments`. In another package's files, malformed tags are ignored and all rules are lenient. */
function rulesIn(file: ts.SourceFile, comments: readonly ts.CommentRange[]): Rule[] {
  const tags = comments.flatMap((comment) => tagsIn(file, comment));
  if (tags.length === 0) return [];
  if (!isInstalled(file) && !/(?:^|\/)lib\.[\w.]*d\.ts$/.test(file.fileName)) return strictly(tags);
  return tags.flatMap((tag) => {
    try {
      const rule = readTag(tag);
      return rule ? leniently([rule]) : [];
    } catch {
      return [];
    }
  });
}

const tagged = new WeakMap<ts.SourceFile, boolean>();

function mayHaveTags(node: ts.Node): boolean {
  const file = node.getSourceFile();
  return memo(tagged, file, () => /[\s*/]@\w/.test(file.text));
}

/**
 * Caches `tagsOf`. It is keyed by source file first, since an incremental parse can reuse a node whose
 * comments have changed.
 */
const declared = new WeakMap<ts.SourceFile, Map<ts.Node, readonly Rule[]>>();

/**
 * The tags on a declaration, a member or an arm. A `@weight` or `@skip` on a type's declaration applies only where that
 * type is an arm of a union, so it is made `lenient` to avoid an error elsewhere.
 */
export function tagsOf(ts: TypeScript, node: ts.Node): Rule[] {
  if (!mayHaveTags(node)) return [];
  const read = (): Rule[] =>
    rulesIn(node.getSourceFile(), commentsOf(ts, node)).map((rule) =>
      ts.isStatement(node) && isChoiceRule(rule) ? { ...rule, lenient: true } : rule,
    );
  return [
    ...memo(
      memo(declared, node.getSourceFile(), () => new Map()),
      node,
      read,
    ),
  ];
}

/**
 * The constraints in a comment just before a type, such as a type argument. Tuple elements and union arms use `tagsOf`.
 */
export function tagsBefore(ts: TypeScript, node: ts.TypeNode): Rule[] {
  if (!mayHaveTags(node)) return [];
  const { parent, pos } = node;
  const isMember = ts.isUnionTypeNode(parent) || ts.isTupleTypeNode(parent);
  // A comment belongs to the outermost type that starts there: before `A[]`, to the array and not to `A`. A union is
  // the exception: a comment before `A | B` belongs to `A`.
  if (isMember || ts.isUnionTypeNode(node) || pos === parent.pos) return [];
  const isMappedValue = ts.isMappedTypeNode(parent) && parent.type === node;
  const positions = isMappedValue ? [parent.getStart() + 1, pos] : [pos];
  return rulesIn(
    node.getSourceFile(),
    positions.flatMap((position) => commentsAt(ts, node, position)),
  );
}
