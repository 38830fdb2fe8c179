/** Builds `Rules` for string formats, chiefly those that a library checks with a function and not an exact regex. */
import type { Format } from "../../../schema.js";
import { formatNamed } from "../../regex/formats.js";
import type { Reading, Rules } from "../reading.js";

type Check = (text: string) => boolean;

export function escaped(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&");
}

/** Rules for strings that contain a match of the regex anywhere, as with `RegExp.prototype.test`. */
export function matching({ source, flags }: RegExp): Rules {
  return { patterns: [{ source, flags, partial: true }] };
}

export const startingWith = (text: string): Rules => matching(new RegExp(`^${escaped(text)}`));
export const endingWith = (text: string): Rules => matching(new RegExp(`${escaped(text)}$`));
export const including = (text: string, from = 0): Rules =>
  matching(new RegExp((from > 0 ? `^[^]{${from},}` : "") + escaped(text)));

export function named(name: string): Rules {
  return { formats: [formatNamed(name)] };
}

/** The pattern of a named format, as one group of a larger pattern. */
export function sourceOf(name: string): string {
  return `(?:${formatNamed(name).source})`;
}

/** Rules for strings that pass `check`. Most are generated from the pattern `source`. */
export function checked(source: string, check: Check): Rules {
  return { formats: [{ source, check, isOpen: true }] };
}

const DIGITS = [..."0123456789"];
const PAIRS = DIGITS.flatMap((first) => DIGITS.map((second) => first + second));

/**
 * Like `checked`, for a format with check digits. The part of a generated string that `place` matches is replaced by
 * whichever of `digits` passes `check`.
 */
function withCheckDigits(source: string, check: Check, place = /.$/, digits = [...DIGITS, "X"]): Rules {
  const complete = (text: string): string =>
    text.replace(place, digits.find((digit) => check(text.replace(place, digit))) ?? "$&");
  return { formats: [{ source, check, complete, isOpen: true }] };
}

/** A pattern for payment card numbers, with the prefixes and lengths that the large card networks use. */
const CARD =
  "3[47]\\d{13}|3(?:0[0-5]|[68]\\d)\\d{11,13}|6(?:011|4[4-9]\\d|5\\d\\d)\\d{12,15}|(?:2131|1800|35\\d{3})\\d{11}|" +
  "(?:5[1-5]|2[2-7])\\d{14}|(?:6[27]|81)\\d{14,17}|4\\d{12}(?:\\d{3,6})?|[2-6]\\d{3}(?:(?: \\d{4}){3}|(?:-\\d{4}){3})";

export const CHECK_DIGITS = {
  /** Any digits that pass the Luhn check. */
  luhn: (check: Check): Rules => withCheckDigits("\\d(?:[ -]?\\d){11,18}", check),
  card: (check: Check): Rules => withCheckDigits(CARD, check),
  imei: (check: Check): Rules => withCheckDigits("\\d{15}|\\d\\d-\\d{6}-\\d{6}-\\d", check),
  isbn: (check: Check): Rules => withCheckDigits("(?:9[- ]?7[- ]?[89][- ]?)?(?:\\d[- ]?){9}[\\dX]", check),
  iban: (check: Check, source = "[A-Z]{2}\\d\\d[A-Z0-9]{11,30}"): Rules =>
    withCheckDigits(source, check, /(?<=^..)../, PAIRS),
  /** Strings that match `source` and whose last character is a check digit. */
  last: (source: string, check: Check): Rules => withCheckDigits(source, check),
};

const unanchored = ({ source }: RegExp): string => `(?:${source.replace(/^\^|\$$/g, "")})`;

/** Rules for URLs: mostly web addresses, and some with other schemes. `check` is the library's URL validator. */
export function url(check: Check, protocol?: RegExp, hostname?: RegExp): Rules {
  const web = formatNamed("url");
  const isAnyHost = !hostname || hostname.test("any-host.org");
  const scheme = protocol ? unanchored(protocol) : "[a-z][a-z0-9+.-]{0,7}";
  const host = isAnyHost ? "(?:\\w{1,5}(?::\\w{1,5})?@)?[a-z]{1,9}\\.(?:com|org)" : unanchored(hostname);
  const other = `${scheme}://${host}(?::[1-9]\\d{0,3})?(?:/[\\w.-]{0,9}){0,3}(?:\\?\\w=\\w{0,5})?`;
  const hostless = hostname
    ? ""
    : `|${protocol ? scheme : "(?:mailto|tel|urn|data|javascript)"}:[\\w@.,:/+-]{0,20}`;
  const isWeb = isAnyHost && (!protocol || protocol.test("https"));
  const format: Format = isWeb ? { ...web, source: `${web.source}|${other}${hostless}` } : { source: other };
  return { formats: [{ ...format, check, isOpen: true }] };
}

export function jwt(reading: Reading, algorithm = "HS256"): Rules {
  reading.gaps.add("a JWT has one header and no claims");
  const header = btoa(JSON.stringify({ alg: algorithm, typ: "JWT" })).replace(/=/g, "");
  return { formats: [{ source: `${escaped(header)}\\.e30\\.[\\w-]{43}` }] };
}

export const BASE64 = "(?:[A-Za-z0-9+/]{4})*(?:[A-Za-z0-9+/]{2}==|[A-Za-z0-9+/]{3}=)?";
export const BASE64_URL = "(?:[\\w-]{4})*(?:[\\w-]{2,3})?";
