import type { Format } from "../../schema.js";
import type { FormatName } from "../../types/text.js";
import { Unsatisfiable } from "../../values/arguments.js";
import { CURRENCIES, LOCALES, TIME_ZONES } from "./regions.js";

const LABEL = "[a-z](?:[a-z0-9-]{0,8}[a-z0-9])?";
const HOST = `(?:${LABEL}\\.){1,3}[a-z]{2,6}`;
const DATE = "(?:19[7-9]\\d|20\\d\\d|[1-9]\\d{3})-(?:0[1-9]|1[0-2])-(?:0[1-9]|[12]\\d|3[01])";
const TIME = "(?:[01]\\d|2[0-3]):[0-5]\\d:[0-5]\\d(?:\\.\\d{1,9})?";
const OFFSET = "(?:Z|[+-](?:0\\d|1[0-3]):(?:00|30|45))";
const OCTET = "(?:\\d|[1-9]\\d|1\\d\\d|2[0-4]\\d|25[0-5])";
const HEXTET = "[0-9a-f]{1,4}";
const SEGMENT = "(?:[\\w.~-]|%[0-9A-F]{2})";
const URL_CHARACTER = "(?:[\\w.~:@+,-]|%[0-9A-F]{2})";
const QUERY_CHARACTER = "(?:[\\w.~:@+,/?-]|%[0-9A-F]{2})";
const QUERY = `\\?${SEGMENT}+=${QUERY_CHARACTER}*(?:&${SEGMENT}+=${QUERY_CHARACTER}*)*`;
const PATH = `(?:/${URL_CHARACTER}*)*(?:${QUERY})?(?:#${QUERY_CHARACTER}*)?`;
const URL_SOURCE = `https?://(?:${HOST}|${HOST}|${HOST}|localhost)(?::[1-9]\\d{0,3})?${PATH}`;
/** Part of a URL: a word, a number, a file name, or text with a percent-encoded space, delimiter or UTF-8 letter. */
const WORD =
  "(?:[a-z]{1,8}|[a-c]|\\d{1,4}|[a-z]{1,5}[-_.:@+,][a-z]{1,4}|[a-zA-Z]{0,3}%(?:20|2F|25|26|3F|C3%A9)[a-z]{0,3})";
const TYPICAL_URL =
  "https?://(?:(?:www\\.|api\\.)?[a-z]{2,8}\\.(?:com|org|io|co\\.uk)|[a-z]{2,8}\\.[a-z]{2,3}|localhost(?::[1-9]\\d{3})?)" +
  `(?:/${WORD}){0,4}/?(?:\\?[a-c]{1,2}=${WORD}?(?:&[a-c]{1,2}=${WORD}?){0,3})?(?:#${WORD}|#(?:/${WORD}){1,2}||)`;
const EMAIL = `[a-zA-Z0-9_][\\w+-]{0,15}(?:\\.[\\w+-]{0,9}\\w){0,2}@${HOST}`;
const POINTER = "(?:/(?:[^/~]|~[01])*)*";
const ATOM = String.raw`(?:[a-z0-9 .]|\\[dwsDWS.]|\[\^?(?:a-z|0-9|[a-z])+\])`;
const TERM = String.raw`(?:${ATOM}|\((?:\?:)?${ATOM}+(?:\|${ATOM}+)?\))(?:[*+?]\??|\{[1-3](?:,[3-9]?)?\})?`;
const BASE64 = "[A-Za-z0-9+/]";

function dayExists(text: string): boolean {
  const day = text.slice(0, 10);
  return new Date(`${day}T00:00Z`).toJSON()?.startsWith(day) === true;
}

const url: Format = { source: URL_SOURCE, typical: TYPICAL_URL, check: (text) => URL.canParse(text) };
const reference: Format = { source: `(?:https?://${HOST})?(?:/${SEGMENT}+)*(?:#${SEGMENT}*)?` };

const FORMATS: Readonly<Record<FormatName, Format>> = {
  byte: { source: `(?:${BASE64}{4})*(?:${BASE64}[AQgw]==|${BASE64}{2}[AEIMQUYcgkosw048]=)?` },
  currency: { source: CURRENCIES },
  date: { source: DATE, check: dayExists },
  "date-time": { source: `${DATE}T${TIME}${OFFSET}`, check: dayExists },
  duration: {
    source:
      "P(?:\\d{1,3}W|(?:\\d{1,3}Y\\d{1,2}M)?\\d{1,3}D|(?:\\d{1,3}D)?T(?:\\d{1,3}H(?:\\d{1,3}M)?|(?:\\d{1,3}M)?\\d{1,3}S))",
  },
  email: { source: EMAIL },
  hostname: { source: HOST },
  "idn-email": { source: EMAIL },
  "idn-hostname": { source: HOST },
  ipv4: { source: `${OCTET}(?:\\.${OCTET}){3}` },
  ipv6: {
    source: `(?:${HEXTET}:){7}${HEXTET}|(?:${HEXTET}(?::${HEXTET}){0,2})?::(?:${HEXTET}(?::${HEXTET}){0,2})?`,
  },
  iri: url,
  "iri-reference": reference,
  "json-pointer": { source: POINTER },
  locale: { source: LOCALES },
  password: { source: "[!-~]+" },
  regex: { source: `\\^?(?:${TERM}){1,6}\\$?` },
  "relative-json-pointer": { source: `(?:0|[1-9]\\d{0,2})(?:#|${POINTER})` },
  time: { source: TIME + OFFSET },
  "time-zone": { source: TIME_ZONES },
  uri: url,
  "uri-reference": reference,
  "uri-template": { source: `https?://${HOST}(?:/(?:[a-z]+|\\{[a-z]+\\}))*` },
  url,
  uuid: { source: "[0-9a-f]{8}-[0-9a-f]{4}-[1-8][0-9a-f]{3}-[89ab][0-9a-f]{3}-[0-9a-f]{12}" },
};

export function isFormat(name: string): name is FormatName {
  return Object.hasOwn(FORMATS, name);
}

export function formatNamed(name: string): Format {
  if (isFormat(name)) return FORMATS[name];
  throw new Unsatisfiable(
    `\`${name}\` is no known format`,
    `Choose from ${Object.keys(FORMATS).join(", ")}.`,
  );
}
