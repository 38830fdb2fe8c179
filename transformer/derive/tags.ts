import type * as ts from "typescript";
import { CompileError, isInstalled, type Location, type TypeScript } from "../compiler.js";
import { isNear } from "../spelling.js";
import { TAG_NAMES, type Rule, type RuleName } from "./rules.js";

const NUMBER = /^[+-]?(?:\d[\d_]*n|0x[\da-f_]+n?|(?:\d[\d_]*\.?[\d_]*|\.\d+)(?:e[+-]?\d+)?)$/i;
/** Real tags that are a slip away from ours. */
const LOOKALIKES = new Set(["height", "formal", "formats", "patterns", "minimal", "maximal", "weights"]);

/**
 * The comments that belong to `node`. TypeScript's own JSDoc would miss one that follows other code on its line.
 * One at the end of a line belongs to the member before it.
 */
function commentsOf(ts: TypeScript, node: ts.Node): ts.CommentRange[] {
  const { text } = node.getSourceFile();
  const endsLine = (comment: ts.CommentRange): boolean =>
    /^[ \t]*(?:\r|\n|\/\/|\}|$)/.test(text.slice(comment.end, comment.end + 80));
  const isMember = !ts.isStatement(node);
  const at = (position: number): ts.CommentRange[] => {
    const followsOpener = isMember && /[{([|=]/.test(text[position - 1]);
    const sameLine = position === 0 ? [] : (ts.getTrailingCommentRanges(text, position) ?? []);
    return [
      ...sameLine.filter((comment) => followsOpener || !endsLine(comment)),
      ...(ts.getLeadingCommentRanges(text, position) ?? []),
    ];
  };
  const afterEnd = node.end + (/^[ \t]*,/.exec(text.slice(node.end, node.end + 8))?.[0].length ?? 0);
  const after = isMember ? (ts.getTrailingCommentRanges(text, afterEnd) ?? []).filter(endsLine) : [];
  if (!ts.isUnionTypeNode(node.parent) || !ts.isTypeNode(node)) return [...at(node.pos), ...after];
  // An arm's comment may also stand before its bar.
  const { types, pos } = node.parent;
  const position = types.indexOf(node);
  const beforeBar = position > 0 ? types[position - 1].end : pos;
  return [...(beforeBar === node.pos ? [] : at(beforeBar)), ...at(node.pos), ...after];
}

function parseNumber(text: string): number | bigint | undefined {
  if (!NUMBER.test(text)) return undefined;
  const digits = text.replaceAll("_", "");
  const number = Number(digits.replace(/n$/, "").replace(/^-(?=0x)/i, "")) * (/^-0x/i.test(digits) ? -1 : 1);
  // A whole number that a double would round is kept exact, for a bigint's bound.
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

/** A tag's value, or what it should have been. Words after a number describe it. */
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
  if (/imum$/.test(name)) return value === undefined ? "a number" : { value };
  return Number.isSafeInteger(value) && (value as number) >= 0 ? { value } : "a whole number of 0 or more";
}

/** The constraints in the comments of `node`. Nothing in another package's comments is an error. */
export function tagsOf(ts: TypeScript, node: ts.Node): Rule[] {
  const file = node.getSourceFile();
  const lenient =
    isInstalled(file) || file.hasNoDefaultLib || /(?:^|\/)lib\.[\w.]*d\.ts$/.test(file.fileName);
  const rules: Rule[] = [];
  for (const { pos, end } of commentsOf(ts, node)) {
    const comment = file.text.slice(pos, end);
    // Outside JSDoc, a comment counts only if it opens with a tag.
    if (!comment.includes("@") || !/^\/\*\*|^\/[/*]\s*@/.test(comment)) continue;
    const body = comment.replace(/\*\/$/, "").replace(/```[^]*?```/g, (code) => " ".repeat(code.length));
    for (const match of body.matchAll(/(?<=^\/[/*]+|\s\*?)@(\w+)[ \t]*/g)) {
      const [, name] = match;
      const location: Location = { file, start: pos + match.index, length: name.length + 1 };
      const [line] = body.slice(match.index + match[0].length).split(/\r?\n/);
      // A pattern may hold " @", so only a tag of ours ends it.
      const next =
        name === "pattern" || name === "const"
          ? new RegExp(`\\s@(?:${TAG_NAMES.join("|")}|default|example|description|deprecated)\\b`)
          : /(?:^|\s)@\w/;
      const text = line.split(next)[0].trim();
      const known = TAG_NAMES.find((tag) => tag === name);
      if (known === undefined) {
        const meant = LOOKALIKES.has(name) ? undefined : TAG_NAMES.find((tag) => isNear(name, tag));
        if (meant && !lenient)
          throw new CompileError(`\`@${name}\` is no tag.\n  Did you mean \`@${meant}\`?`, location);
        continue;
      }
      // Prettier's pragma, and JSDoc's own `@const` with or without a type.
      if ((known === "format" && text === "") || (known === "const" && /^(?:$|\{\w[^:]*\})/.test(text)))
        continue;
      const parsed = parseValue(known, text);
      if (typeof parsed !== "string")
        rules.push({ name: known, value: parsed.value, tag: location, lenient });
      else if (!lenient)
        throw new CompileError(
          `\`@${name}${text && ` ${text}`}\` is malformed.\n  \`@${name}\` takes ${parsed}.`,
          location,
        );
    }
  }
  return rules;
}
