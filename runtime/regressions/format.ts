/** The text of a regression file, which docs/regressions.md specifies. */
import { hashText, hex32 } from "../propose/random.js";
import { Decoder } from "../platform.js";
import type { CaseSeed, PropertyName } from "../schema.js";
import { decode, encode, toAscii } from "./codec.js";

export const FORMAT = 1;
export const HEADER = [
  `# arbitype regressions, format ${FORMAT}`,
  "# Each line is a failure that runs again before any new case. Check this file in.",
];

const KEYS = ["e", "p", "v", "d", "n", "c", "u"];
/** Matches the header and captures the version. A comment that only mentions arbitype and a format does not match. */
const VERSION = /^#\W*arbitype\W*(?:regressions?\W*)?(?:file\W*)?format\W*(\d+)/i;

export interface Regression {
  from: CaseSeed;
  /** The property that failed. Its fields are absent from a line that applies to every property of the file. */
  owner: Partial<PropertyName>;
  /** The stored form of each parameter. Absent from a line with a seed alone. */
  values?: unknown[];
  /** The stored form of each value that the body drew. */
  draws: unknown[];
  /** Whether the line was written before shrinking had finished. */
  unshrunk: boolean;
}

export interface Line extends Regression {
  text: string;
  /** The line number, from 1. */
  number: number;
  /** Whether the line has a key that this version does not know, and would lose by rewriting the line. */
  extended: boolean;
}

export interface Contents {
  version: number;
  lines: Line[];
  problems: { number: number; reason: string }[];
}

const UTF8 = new Decoder("utf-8", { fatal: true });

const LENIENT = new Decoder();

function decodeLine(bytes: Uint8Array): string {
  try {
    return UTF8.decode(bytes);
  } catch {
    return new Decoder("latin1").decode(bytes);
  }
}

/** Decodes a file. It detects UTF-16 by a byte-order mark, or else by the zero byte beside an ASCII character. */
export function decodeText(bytes: Uint8Array): string {
  const [first, second] = bytes;
  const isLittle = (first === 0xff && second === 0xfe) || (first !== 0 && second === 0);
  const isBig = (first === 0xfe && second === 0xff) || (first === 0 && second > 0);
  if (isLittle || isBig)
    return new Decoder("utf-16le").decode(isBig ? bytes.map((_, at) => bytes[at ^ 1]) : bytes);
  const whole = LENIENT.decode(bytes);
  if (!/[\ufffd\ufeff]/.test(whole)) return whole;
  // Decode each line separately, so that one invalid byte does not change how the other lines are read.
  let text = "";
  for (let start = 0, end; start < bytes.length; start = end) {
    end = bytes.indexOf(0x0a, start) + 1 || bytes.length;
    text += decodeLine(bytes.subarray(start, end));
  }
  return text;
}

export function splitLines(text: string): string[] {
  return text.split(/\r\n|\r|\n/);
}

/** Splits at white space outside quotes and brackets, and stops at a comment. */
function fieldsOf(line: string): string[] {
  const fields: string[] = [];
  let [start, depth, quoted] = [0, 0, false];
  for (let at = 0; at <= line.length; at++) {
    const character = line[at];
    if (quoted && character !== undefined) {
      if (character === "\\" && at + 1 < line.length) at++;
      else quoted = character !== '"';
    } else if (character === undefined || (depth <= 0 && (character === "#" || character.trim() === ""))) {
      if (at > start) fields.push(line.slice(start, at));
      if (character === "#") break;
      start = at + 1;
    } else if (character === '"') quoted = true;
    else if (character === "[" || character === "{") depth++;
    else if (character === "]" || character === "}") depth--;
  }
  // Without this check, a stray quote would swallow the value, and the line would seem to hold only a seed.
  if (quoted || depth > 0) throw new SyntaxError(`a ${quoted ? "quote" : "bracket"} is never closed`);
  return fields;
}

const view = new DataView(new ArrayBuffer(8));

function parseBias(text = "00000000"): number {
  if (!/^(?:[0-9a-f]{8}){1,2}$/i.test(text))
    throw new SyntaxError(`@e=${text} is not the 16 hex digits of an edge bias`);
  view.setBigUint64(0, BigInt(`0x${text.padEnd(16, "0")}`));
  const bias = text.length === 8 ? view.getFloat32(0) : view.getFloat64(0);
  if (!(bias >= 0 && bias <= 1)) throw new SyntaxError(`@e=${text} is not an edge bias from 0 to 1`);
  return bias;
}

function parseLine(text: string, number: number): Line {
  const [kind, seed = "", ...fields] = fieldsOf(text);
  if (kind.toLowerCase() !== "cc") throw new SyntaxError("it does not start with `cc`");
  if (!/^[0-9a-f]+$/i.test(seed)) throw new SyntaxError(`the seed "${seed}" is not hex`);
  const keys = new Map<string, string>();
  for (const field of fields) {
    const key = /^@([\w-]+)=/.exec(field)?.[1].toLowerCase();
    if (key === undefined) throw new SyntaxError(`"${field.slice(0, 40)}" is not of the form @key=value`);
    if (keys.has(key) && KEYS.includes(key)) throw new SyntaxError(`it has @${key} twice`);
    keys.set(key, field.slice(key.length + 2));
  }
  const read = <T>(key: string, isValid: (value: unknown) => boolean): T | undefined => {
    if (!keys.has(key)) return undefined;
    try {
      const value = decode(keys.get(key) as string);
      if (isValid(value)) return value as T;
    } catch (thrown) {
      throw new SyntaxError(`@${key} cannot be read: ${(thrown as Error).message}`, { cause: thrown });
    }
    throw new SyntaxError(`@${key} holds the wrong kind of value`);
  };
  const isText = (value: unknown): boolean => typeof value === "string";
  const digits = seed.toLowerCase().padStart(16, "0");
  const runSeed = digits.length > 16 ? hashText(digits) >>> 0 : parseInt(digits.slice(0, 8), 16);
  return {
    from: { seed: runSeed, index: parseInt(digits.slice(-8), 16), edgeBias: parseBias(keys.get("e")) },
    owner: {
      title: read("p", isText),
      code: keys.get("c")?.toLowerCase(),
      parameters: read("n", (names) => Array.isArray(names) && names.every(isText)),
    },
    values: read("v", Array.isArray),
    draws: read("d", Array.isArray) ?? [],
    unshrunk: keys.get("u") === "1",
    extended: [...keys.keys()].some((key) => !KEYS.includes(key)),
    text,
    number,
  };
}

export function parseFile(text: string): Contents {
  const lines = splitLines(text).map((line) => line.trim());
  // Take the highest version on any line, since a merge can leave two headers anywhere in the file.
  const version = lines.reduce((most, line) => Math.max(most, Number(VERSION.exec(line)?.[1] ?? 0)), FORMAT);
  const contents: Contents = { version, lines: [], problems: [] };
  if (version > FORMAT) return contents;
  lines.forEach((line, at) => {
    // Skip blank lines, comments and conflict markers. Both sides of a merge conflict are failures worth keeping.
    if (/^(?:$|#|<{7}|={7}|>{7}|\|{7})/.test(line)) return;
    try {
      contents.lines.push(parseLine(line, at + 1));
    } catch (thrown) {
      contents.problems.push({ number: at + 1, reason: (thrown as Error).message });
    }
  });
  return contents;
}

export function formatLine({ from, owner, values, draws, unshrunk }: Regression, summary: string): string {
  view.setFloat64(0, from.edgeBias);
  const fields = [
    `cc ${hex32(from.seed)}${hex32(from.index)}`,
    `@e=${hex32(view.getUint32(0))}${hex32(view.getUint32(4))}`,
    `@p=${encode(owner.title)}`,
    `@v=${encode(values)}`,
    ...(draws.length > 0 ? [`@d=${encode(draws)}`] : []),
    `@n=${encode(owner.parameters)}`,
    `@c=${owner.code}`,
    ...(unshrunk ? ["@u=1"] : []),
  ];
  return `${fields.join(" ")} # ${unshrunk ? "fails with" : "shrinks to"} ${toAscii(summary)}`.trimEnd();
}
