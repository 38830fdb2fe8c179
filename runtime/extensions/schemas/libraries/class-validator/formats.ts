/** Patterns to generate from for class-validator's string decorators. The decorator's own check filters the results. */
import { formatNamed } from "../../../regex/formats.js";
import type { Foreign, Reading, Rules } from "../../reading.js";
import {
  BASE64,
  BASE64_URL,
  CHECK_DIGITS,
  checked,
  escaped,
  jwt,
  matching,
  sourceOf,
  url,
} from "../formats.js";

type Check = (text: string) => boolean;
/** Builds the rules of a string decorator from its validator, `check`, and its arguments, `args`. */
type TextRules = (check: Check, args: Foreign[], reading: Reading) => Rules;

const hex = (length: number): string => `[0-9a-f]{${length}}|[0-9A-F]{${length}}`;
const BYTE = "(?:1?\\d?\\d|2[0-4]\\d|25[0-5])";
const LATITUDE = "-?(?:[1-8]?\\d(?:\\.\\d{1,7})?|90)";
const LONGITUDE = "-?(?:(?:1[0-7]|[1-9])?\\d(?:\\.\\d{1,7})?|180)";
/** Letters beyond ASCII, for the locales that `@IsAlpha` and `@IsAlphanumeric` can be given. */
const OTHER_LETTERS = "[a-zà-öø-ž]{1,3}|[α-ω]+|[а-я]+|[ا-ي]+";
const NUMBER = "(?:0|[1-9]\\d{0,3})";
const ISO_DATE = `${sourceOf("date-time")}|${sourceOf("date")}`;
const JSON_ITEM = `(?:null|true|false|-?${NUMBER}|"[\\w ]{0,9}"|\\[\\]|\\{\\})`;
const JSON_FIELD = `"[a-z]{1,6}":${JSON_ITEM}`;
const HASH_LENGTHS: Record<string, number> = {
  crc32: 8,
  crc32b: 8,
  sha1: 40,
  sha256: 64,
  sha384: 96,
  sha512: 128,
};

/**
 * Maps a decorator's name to the regex that its strings are generated from. These regexes do not depend on the
 * decorator's arguments. If the validator checks against a list, such as country codes, the regex also matches strings
 * that are not in the list.
 */
const SOURCES: Record<string, string> = {
  isBase32: "(?:[A-Z2-7]{8})+",
  isBase58: "[A-HJ-NP-Za-km-z1-9]+",
  isBIC: "[A-Z]{4}(?:DE|FR|GB|US|JP|CH|[A-Z]{2})[A-Z0-9]{2}(?:[A-Z0-9]{3})?",
  isBooleanString: "false|true|0|1",
  isBtcAddress: "[13][A-HJ-NP-Za-km-z1-9]{25,39}|bc1[ac-hj-np-z02-9]{39,58}",
  isCurrency: `-?[$€£]?${NUMBER}(?:[.,]\\d\\d)?|\\$?[1-9]\\d{0,2}(?:,\\d{3})+(?:\\.\\d\\d)?`,
  isDataURI: "data:(?:text/plain|image/png)(?:,[\\w%-]{0,20}|;base64,(?:[A-Za-z0-9+/]{4})*)",
  isDateString: ISO_DATE,
  isDecimal: `[+-]?${NUMBER}(?:[.,]\\d{1,6})?`,
  isEmail: sourceOf("email"),
  isEthereumAddress: "0x[0-9a-fA-F]{40}",
  IsFirebasePushId: "[\\w-]{20}",
  isFqdn: sourceOf("hostname"),
  isHexadecimal: "(?:0x)?[0-9a-fA-F]+",
  isHexColor: `#?(?:${[3, 4, 6, 8].map(hex).join("|")})`,
  isHSL: "hsl\\(\\d{1,3}, ?\\d{1,2}%, ?\\d{1,2}%\\)",
  isIp: `${sourceOf("ipv4")}|${sourceOf("ipv6")}`,
  isISO31661Alpha2: "[A-Z]{2}|[a-z]{2}",
  isISO31661Alpha3: "USA|DEU|GBR|FRA|JPN|BRA|IND|CHN|CAN|AUS|ESP|ITA|MEX|NGA|ZAF|CHE|[A-Z]{3}",
  isISO31661Numeric: "\\d{3}",
  isISO4217CurrencyCode: `${sourceOf("currency")}|[A-Z]{3}`,
  isISO6391: "[a-z]{2}",
  isIso8601: ISO_DATE,
  isISRC: "[A-Z]{2}[0-9A-Z]{3}\\d{7}",
  isJson: `\\{(?:${JSON_FIELD}(?:,${JSON_FIELD})*)?\\}|\\[(?:${JSON_ITEM}(?:,${JSON_ITEM})*)?\\]`,
  isLatitude: LATITUDE,
  isLatLong: `${LATITUDE}, ?${LONGITUDE}`,
  isLocale: sourceOf("locale"),
  isLongitude: LONGITUDE,
  isMacAddress: "[0-9a-fA-F]{2}(?:(?::[0-9a-fA-F]{2}){5}|(?:-[0-9a-fA-F]{2}){5}|[0-9a-f]{10})",
  isMagnetURI: "magnet:\\?xt=urn:btih:[0-9a-f]{40}(?:&dn=\\w{1,9})?",
  isMilitaryTime: "(?:[01]\\d|2[0-3]):[0-5]\\d",
  isMimeType: "(?:application|audio|image|video|text)/[a-z][a-z0-9.+-]{0,15}",
  isMongoId: hex(24),
  isNumberString: "[+-]?\\d{1,20}(?:\\.\\d{1,6})?|\\d{1,4}",
  isOctal: "(?:0o)?[0-7]+",
  isPort: "0|[1-9]\\d{0,3}|[1-6]\\d{4}",
  isRFC3339: sourceOf("date-time"),
  isRgbColor: `rgb\\(${BYTE},${BYTE},${BYTE}\\)|rgba\\(${BYTE},${BYTE},${BYTE},(?:0|1|0\\.\\d)\\)`,
  isSemVer: `${NUMBER}\\.${NUMBER}\\.${NUMBER}(?:-[a-z]{1,5}(?:\\.${NUMBER})?)?(?:\\+\\w{1,5})?`,
  isTimeZone: sourceOf("time-zone"),
  // The decorators below only restrict which characters a string contains.
  isAlpha: `[a-zA-Z]+|${OTHER_LETTERS}`,
  isAlphanumeric: `[a-zA-Z0-9]+|${OTHER_LETTERS}`,
  isAscii: "[ -~]+",
  isByteLength: "[ -~]*|.*",
  isFullWidth: ".*[Ａ-Ｚ].*",
  isHalfWidth: ".*[ -~].*",
  isLowercase: "[^A-Z]*",
  isMultibyte: ".*[^\\0-\\x7f].*",
  isSurrogatePair: ".*\\ud83d[\\ude00-\\ude4f].*",
  isUppercase: "[^a-z]*",
  isVariableWidth: ".*[Ａ-Ｚ][ -~].*",
  notContains: ".*",
};

const PHONE =
  "\\+(?:1[2-9]\\d\\d[2-9]\\d{6}|447[4-9]\\d{8}|4917\\d{8}|336\\d{8}|91[6-9]\\d{9}|[1-9]\\d{9,12})|0?[1-9]\\d{7,10}";

/** Patterns for formats that vary by country. Only the commonest forms are generated. */
const REGIONAL: Record<string, string> = {
  isIdentityCard: "\\d{8,13}|[A-Z]?\\d{7,9}[A-Z]",
  isMobilePhone: PHONE,
  isPassportNumber: "[A-Z]{0,2}\\d{6,9}",
  isPhoneNumber: PHONE,
  isPostalCode:
    "\\d{4,6}|\\d{2,5}-\\d{3,4}|\\d{4} ?[A-Z]{2}|[A-Z]{1,2}\\d ?\\d[A-Z]{2}|[A-Z]\\d[A-Z] ?\\d[A-Z]\\d",
  isTaxId: "\\d\\d-?\\d{7}|\\d{10,13}",
};

const withCheckDigit =
  (source: string): TextRules =>
  (check) =>
    CHECK_DIGITS.last(source, check);

const COMPUTED: Record<string, TextRules> = {
  contains: (check, [text]) => checked(`.*${escaped(text)}.*`, check),
  isBase64: (check, [options]) => checked(options?.urlSafe ? BASE64_URL : BASE64, check),
  isCreditCard: CHECK_DIGITS.card,
  isEAN: withCheckDigit("\\d{8}|\\d{13,14}"),
  isHash: (check, [name]) =>
    checked(hex(HASH_LENGTHS[name] ?? Number(/1\d\d$/.exec(name) ?? 128) / 4), check),
  isIBAN: (check) =>
    CHECK_DIGITS.iban(check, "DE\\d{20}|FR\\d{25}|ES\\d{22}|GB\\d\\d[A-Z]{4}\\d{14}|NL\\d\\d[A-Z]{4}\\d{10}"),
  isIsbn: CHECK_DIGITS.isbn,
  isIsin: withCheckDigit("[A-Z]{2}[0-9A-Z]{9}\\d"),
  isISSN: withCheckDigit("\\d{4}-?\\d{3}[\\dX]"),
  isJwt: (_, __, reading) => jwt(reading),
  isStrongPassword(
    check,
    [{ minLength = 8, minLowercase = 1, minUppercase = 1, minNumbers = 1, minSymbols = 1 } = {}],
  ) {
    const kinds = `[a-z]{${minLowercase},}[A-Z]{${minUppercase},}\\d{${minNumbers},}[!#$%&*@?-]{${minSymbols},}`;
    return { ...checked(`${kinds}[!-~]*`, check), minSize: minLength };
  },
  isUrl(check, [options]) {
    const protocols = options?.protocols?.includes("https") === false ? options.protocols : undefined;
    if (protocols) return url(check, new RegExp(protocols.join("|")));
    const web = formatNamed("url");
    return { formats: [{ ...web, source: `${web.source}|${sourceOf("hostname")}`, check, isOpen: true }] };
  },
  isUuid(check, [version]) {
    const versions = [version]
      .flat()
      .filter((one) => /^\d$/.test(String(one)))
      .join("");
    return checked(formatNamed("uuid").source.replace("[1-8]", versions ? `[${versions}]` : "$&"), check);
  },
  matches: (_, [pattern, flags]) =>
    matching(new RegExp(pattern, typeof pattern === "string" ? flags : undefined)),
};

/** The function that builds the rules of the decorator `name`, or `undefined` if `name` is not a string format. */
export function textRules(name: string): TextRules | undefined {
  if (Object.hasOwn(COMPUTED, name)) return COMPUTED[name];
  if (Object.hasOwn(SOURCES, name)) return (check) => checked(SOURCES[name], check);
  if (!Object.hasOwn(REGIONAL, name)) return undefined;
  return (check, _, reading) => {
    reading.gaps.add(`\`${name}\` gets only the commonest forms of its text`);
    return checked(REGIONAL[name], check);
  };
}

/**
 * Whether a decorator only restricts a string's characters, as `@IsLowercase` does. If the field also has a decorator
 * such as `@IsEmail`, strings are generated from the pattern of that other decorator.
 */
export const isLoose = (name: string): boolean =>
  /case$|Width$|^is(?:Alpha|Ascii|Byte|Multi|Surr)|^notContains/.test(name);
