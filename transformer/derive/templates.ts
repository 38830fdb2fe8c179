/** Template literal types and `Uppercase` and its kin, as regexes for the `u` flag. */
import type * as ts from "typescript";
import type { Range } from "../../runtime/schema.js";
import type { Deriver } from "./deriver.js";
import { cannotDerive, inside, type Place } from "./place.js";

const MAX_LISTED = 2000;

function escape(text: string): string {
  return text.replace(/[^\w ]/gu, (character) => `\\u{${(character.codePointAt(0) as number).toString(16)}}`);
}

/** The decimals from `low` to `high`, which have the same number of digits. */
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
  if (high - low > MAX_LISTED || !Number.isInteger(Number(step))) return undefined;
  const all = Array.from({ length: Number(high - low) + 1 }, (_, at) => low + BigInt(at));
  return all
    .filter((value) => (value - BigInt(offset)) % BigInt(step) === 0n && !(nonZero && value === 0n))
    .join("|");
}

interface Surroundings {
  /** The text after the hole: empty if another hole follows at once, and missing for the last hole. */
  next: string | undefined;
  /** Classes that the casing rules out, of the first character and of the others. */
  bans: [first: string, rest: string];
}

/**
 * TypeScript ends a hole at the first occurrence of the text after it, and after one character if another hole
 * follows at once. So a hole never holds the character that ends it.
 */
function hole(deriver: Deriver, type: ts.Type, { next, bans }: Surroundings, place: Place): string {
  const { ts } = deriver.compiler;
  if (type.flags & ts.TypeFlags.StringMapping) {
    const { name } = type.symbol;
    const ban = /^(?:Uppercase|Capitalize)$/.test(name) ? "\\p{CWU}" : "\\p{CWL}";
    return hole(
      deriver,
      (type as ts.StringMappingType).type,
      { next, bans: [bans[0] + ban, bans[1] + (name.endsWith("case") ? ban : "")] },
      place,
    );
  }
  if (type.flags & ts.TypeFlags.TemplateLiteral) return templatePattern(deriver, type, place);
  const stop = next ? escape(String.fromCodePoint(next.codePointAt(0) as number)) : "";
  const character = (ban: string): string =>
    `[^\\p{Cc}\\p{Cs}${ban}${stop}${next === "" ? "\\u{10000}-\\u{10ffff}" : ""}]`;
  const draft =
    type.flags & ts.TypeFlags.Any
      ? { kind: "string" as const }
      : deriver.drafts[deriver.derive(type, inside(place, "${}"))];
  if (draft.kind === "constant" && !draft.link) return escape(String(draft.value));
  if (draft.kind === "string") {
    const own = [
      ...(draft.patterns ?? []).map(({ source }) => source.replace(/^\^|(?<!\\)\$$/g, "")),
      ...(draft.formats ?? []).map((name) => `\\F{${name}}`),
    ];
    if (own.length === 1) return `(?:${own[0]})`;
    if (next === "" || draft.alphabet === "char") return character(bans[0]);
    const { minSize = 0, maxSize } = draft;
    if (own.length === 0 && bans[0] === bans[1]) return `${character(bans[0])}{${minSize},${maxSize ?? ""}}`;
    if (own.length === 0) return `(?:${character(bans[0])}${character(bans[1])}*)?`;
  } else if (draft.kind === "number" || draft.kind === "bigint") {
    const digits = (from: number): string => `[${"0123456789".slice(from).replace(next?.[0] ?? "", "")}]`;
    const isFree = Object.entries(draft).every(
      ([key, value]) => value === undefined || /^(?:kind|brand|bits|nonFinite)$/.test(key),
    );
    const sign = next?.startsWith("-") ? "" : "-?";
    const fraction =
      draft.kind === "bigint" || next?.startsWith(".") ? "" : `(?:\\.${digits(0)}{0,5}${digits(1)})?`;
    if (isFree && next === "") return "\\d";
    if (isFree)
      return `(?:${digits(0)}|${sign}${digits(1)}${digits(0)}{0,${draft.kind === "bigint" ? 24 : 8}})${fraction}`;
    const listed = integersIn(draft);
    if (listed) return `(?:${listed})`;
  }
  throw cannotDerive(
    place,
    `\`${deriver.show(type)}\` cannot be written inside a template literal`,
    'Use `Matching<"...">` for the whole string, or `register` a strategy for it.',
  );
}

export function templatePattern(deriver: Deriver, type: ts.Type, place: Place): string {
  const bare = { ...place, hint: undefined, rules: [] };
  if (!(type.flags & deriver.compiler.ts.TypeFlags.TemplateLiteral))
    return hole(deriver, type, { next: undefined, bans: ["", ""] }, bare);
  const { texts, types } = type as ts.TemplateLiteralType;
  const holes = types.map((part, at) =>
    hole(deriver, part, { next: at === types.length - 1 ? undefined : texts[at + 1], bans: ["", ""] }, bare),
  );
  return texts.map((text, at) => escape(text) + (holes[at] ?? "")).join("");
}
