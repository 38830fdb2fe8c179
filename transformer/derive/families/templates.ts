/** Converts template literal types, and string mappings such as `Uppercase`, to regexes for the `u` flag. */
import type * as ts from "typescript";
import type { BigIntSchema, NumberSchema, Range, StringSchema } from "../../../runtime/schema.js";
import type { Deriver } from "../drafts/deriver.js";
import type { Draft } from "../drafts/link.js";
import { cannotDerive, inside, type Place } from "../drafts/place.js";
import { hintOf } from "../syntax/hints.js";

const MAX_LISTED = 500n;

function escape(text: string): string {
  return text.replace(/[^\w ]/gu, (character) => `\\u{${(character.codePointAt(0) as number).toString(16)}}`);
}

/** A regex for the integers from `low` to `high`, which must have the same number of digits. */
function sameLength(low: string, high: string): string {
  if (low === high) return low;
  const rest = low.length - 1;
  if (/^0*$/.test(low.slice(1)) && /^9*$/.test(high.slice(1)))
    return `[${low[0]}-${high[0]}]${rest > 0 ? `\\d{${rest}}` : ""}`;
  if (low[0] === high[0]) return `${low[0]}(?:${sameLength(low.slice(1), high.slice(1))})`;
  const split = Number(low[0]) + (/^0*$/.test(low.slice(1)) ? Number(high[0]) - Number(low[0]) - 1 : 0);
  return `${sameLength(low, split + "9".repeat(rest))}|${sameLength(split + 1 + "0".repeat(rest), high)}`;
}

function naturals(low: bigint, high: bigint): string[] {
  const options: string[] = [];
  for (let from = low; from <= high; from = 10n ** BigInt(String(from).length)) {
    const last = 10n ** BigInt(String(from).length) - 1n;
    options.push(sameLength(String(from), String(last < high ? last : high)));
  }
  return options;
}

function integersIn({
  min,
  max,
  above,
  below,
  step = 1,
  offset = 0,
  nonZero,
}: Range<number | bigint>): string | undefined {
  const whole = (bound: number | bigint, round: (value: number) => number): bigint =>
    typeof bound === "bigint" ? bound : BigInt(round(bound));
  const lows = [
    min === undefined ? -(10n ** 15n) : whole(min, Math.ceil),
    ...(above === undefined ? [] : [whole(above, Math.floor) + 1n]),
  ];
  const highs = [
    max === undefined ? 10n ** 15n : whole(max, Math.floor),
    ...(below === undefined ? [] : [whole(below, Math.ceil) - 1n]),
  ];
  const [low, high] = [lows.reduce((a, b) => (a > b ? a : b)), highs.reduce((a, b) => (a < b ? a : b))];
  if (Number(step) <= 1) {
    const negatives = naturals(high < 0n ? -high : 1n, -low).map((digits) => `-(?:${digits})`);
    return [...naturals(low > 0n ? low : nonZero ? 1n : 0n, high), ...negatives].join("|") || undefined;
  }
  if (!Number.isInteger(Number(step))) return undefined;
  // A regex cannot easily test for multiples, so list them. If there are too many, list those nearest zero.
  const reach = BigInt(step) * MAX_LISTED;
  const nearest = low > 0n ? low : high < 0n ? high : 0n;
  const [from, to] = [
    low > nearest - reach ? low : nearest - reach,
    high < nearest + reach ? high : nearest + reach,
  ];
  const first = from + ((((BigInt(offset) - from) % BigInt(step)) + BigInt(step)) % BigInt(step));
  const all: bigint[] = [];
  for (let value = first; value <= to; value += BigInt(step)) all.push(value);
  return all.filter((value) => !(nonZero && value === 0n)).join("|");
}

interface Surroundings {
  /**
   * The text after this `${...}` hole. It is empty if another hole follows at once, and `undefined` for the last hole.
   */
  next: string | undefined;
  /** The character classes that a mapping such as `Capitalize` forbids, for the first character and for the rest. */
  bans: [first: string, rest: string];
}

const NO_BANS: Surroundings["bans"] = ["", ""];

/**
 * The regex for a `${string}` hole. TypeScript ends a hole at the first occurrence of the text after it, or after one
 * character if another hole follows at once. So the regex excludes the first character of that text.
 */
function stringHole(schema: StringSchema, { next, bans }: Surroundings): string | undefined {
  const own = [
    ...(schema.patterns ?? []).map(({ source }) => source.replace(/^\^|(?<!\\)\$$/g, "")),
    ...(schema.formats ?? []).map((name) => `\\F{${name}}`),
  ];
  if (own.length > 0) return own.length === 1 && bans[0] === "" ? `(?:${own[0]})` : undefined;
  const stop = next ? escape(String.fromCodePoint(next.codePointAt(0) as number)) : "";
  const astral = next === "" ? "\\u{10000}-\\u{10ffff}" : "";
  const [first, rest] = bans.map((ban) => `[^\\p{Cc}\\p{Cs}${ban}${stop}${astral}]`);
  if (next === "" || schema.alphabet === "char") return first;
  const { minSize = 0, maxSize } = schema;
  if (first === rest || maxSize === 0) return `${first}{${minSize},${maxSize ?? ""}}`;
  const others = `${rest}{${Math.max(0, minSize - 1)},${maxSize === undefined ? "" : maxSize - 1}}`;
  return `(?:${first}${others})${minSize === 0 ? "?" : ""}`;
}

function numberHole(schema: NumberSchema | BigIntSchema, { next }: Surroundings): string | undefined {
  const isFree = Object.entries(schema).every(
    ([key, value]) => value === undefined || /^(?:kind|brand|bits|nonFinite)$/.test(key),
  );
  if (!isFree) {
    const listed = integersIn(schema);
    return listed && `(?:${listed})`;
  }
  if (next === "") return "\\d";
  const [digit, leading] = ["0123456789", "123456789"].map((all) => `[${all.replace(next?.[0] ?? "", "")}]`);
  const sign = next?.startsWith("-") ? "" : "-?";
  const whole = `(?:${digit}|${sign}${leading}${digit}{0,${schema.kind === "bigint" ? 24 : 8}})`;
  const hasFraction = schema.kind === "number" && !next?.startsWith(".");
  return hasFraction ? `${whole}(?:\\.${digit}{0,5}${leading})?` : whole;
}

function hole(deriver: Deriver, type: ts.Type, around: Surroundings, place: Place): string {
  const { ts } = deriver.compiler;
  if (type.flags & ts.TypeFlags.StringMapping) {
    const { name } = type.symbol;
    const ban = /^(?:Uppercase|Capitalize)$/.test(name) ? "\\p{CWU}" : "\\p{CWL}";
    const [first, rest] = around.bans;
    const bans: Surroundings["bans"] = [first + ban, name.endsWith("case") ? rest + ban : rest];
    return hole(
      deriver,
      (type as ts.StringMappingType).type,
      { ...around, bans },
      { ...place, hint: undefined },
    );
  }
  if (type.flags & ts.TypeFlags.TemplateLiteral)
    return template(deriver, type as ts.TemplateLiteralType, around, place);
  const draft: Draft =
    type.flags & ts.TypeFlags.Any
      ? { kind: "string" }
      : deriver.drafts[deriver.derive(type, inside(place, "${}", { hint: place.hint }))];
  if (draft.kind === "constant" && !draft.link) return escape(String(draft.value));
  const pattern =
    draft.kind === "string"
      ? stringHole(draft, around)
      : (draft.kind === "number" || draft.kind === "bigint") && numberHole(draft, around);
  if (pattern) return pattern;
  throw cannotDerive(
    place,
    `\`${deriver.show(type)}\` cannot be written inside a template literal or change its case`,
    'Use `Matching<"...">` for the whole string, or `register` a strategy for it.',
  );
}

function template(
  deriver: Deriver,
  { texts, types }: ts.TemplateLiteralType,
  around: Surroundings,
  place: Place,
): string {
  const { node, scope } = place.hint ?? {};
  const spans = node && deriver.compiler.ts.isTemplateLiteralTypeNode(node) ? node.templateSpans : [];
  const holes = types.map((type, at) => {
    const next = at === types.length - 1 ? around.next : texts[at + 1];
    const hint = spans.length === types.length ? hintOf(spans[at].type, scope) : undefined;
    return hole(deriver, type, { ...around, next }, { ...place, hint });
  });
  return texts.map((text, at) => escape(text) + (holes[at] ?? "")).join("");
}

/** A regex for plain text that matches none of `templates`. */
export function patternOutside(templates: readonly ts.TemplateLiteralType[]): string {
  const shapes = templates.map(({ texts }) => texts.map(escape).join("[^]*"));
  return `(?!(?:${shapes.join("|")})$)[^\\p{Cc}\\p{Cs}]*`;
}

export function templatePattern(deriver: Deriver, type: ts.Type, place: Place): string {
  return hole(deriver, type, { next: undefined, bans: NO_BANS }, place);
}
