/** The narrower types that are tried for a field on which nearly every case fails. */
import type { BaseStrategy } from "../../choices/strategy.js";
import { Integers, integersFrom } from "../../strategies/numbers/integers.js";
import { Floats } from "../../strategies/numbers/floats.js";
import { TextLeaf } from "../../strategies/text/text-leaf.js";
import { strings } from "../regex/strings.js";

export interface Guess {
  /** The type as the user would write it, such as `Format<"email">`. */
  type: string;
  /** Matches the names of fields that are likely to need this type. */
  names: RegExp;
  strategy(): BaseStrategy<unknown>;
}

const format = (name: string, names: RegExp): Guess => ({
  type: `Format<"${name}">`,
  names,
  strategy: () => strings({ formats: [name] }),
});
const matching = (pattern: string, names: RegExp): Guess => ({
  type: `Matching<${JSON.stringify(pattern)}>`,
  names,
  strategy: () => strings({}, { pattern }),
});
const whole = (min: number, max: number, names: RegExp): Guess => ({
  type: `Int<${min}, ${max}>`,
  names,
  strategy: () => integersFrom(min, max),
});

const TEXTS = [
  format("date-time", /At$|_at$|time(?!_?zone)|date|start|end$|since|until|expir/i),
  format("date", /date|day/i),
  format("url", /url|uri|link|href|website|origin|referrer|endpoint/i),
  format("email", /mail/i),
  format("uuid", /id$/i),
  format("currency", /currency/i),
  format("locale", /locale|lang/i),
  format("time-zone", /zone|tz$/i),
  format("ipv4", /(?:^|_)ip|Ip/),
  format("hostname", /host|domain/i),
  format("byte", /base64/i),
  matching("0|[1-9][0-9]{0,5}", /amount|price|count|number|page|port|quantity/i),
  matching("#[0-9a-f]{6}", /colou?r/i),
  matching("[1-9]\\.[0-9]\\.[0-9]", /version/i),
];
const NUMBERS = [
  whole(0, 1000, /index|offset|cents/i),
  whole(1, 100, /count|size|length|page|limit|quantity/i),
  whole(1, 7, /day|month|digits/i),
];

/** The guesses that may suit a leaf of `strategy`. Those that match the field's `name` come first. */
export function guessesFor(strategy: BaseStrategy<unknown>, name: string): Guess[] {
  const isNumber = strategy instanceof Floats || strategy.constructor === Integers;
  const all = strategy instanceof TextLeaf ? TEXTS : isNumber ? NUMBERS : [];
  return all.toSorted((a, b) => Number(b.names.test(name)) - Number(a.names.test(name)));
}
