import { remake } from "../../choices/source.js";
import type { Span } from "../../choices/span.js";
import type { BaseStrategy } from "../../choices/strategy.js";
import { Made } from "../../values/made.js";
import { Tuple } from "../../strategies/basic/product.js";
import { Constructed } from "../../strategies/basic/reshaped.js";
import { Moments } from "../../strategies/numbers/dates.js";
import { integersFrom } from "../../strategies/numbers/integers.js";
import { strings } from "../regex/strings.js";

const ZONES =
  "UTC|America/New_York|Europe/London|Asia/Kolkata|Australia/Lord_Howe|Pacific/Kiritimati|America/Sao_Paulo";
const FOUR_DIGIT_YEARS = [-62135596800000, 253402300799999] as const;

/** Builds each type's ISO string from a `moment` such as `2024-01-31T12:00:00.000000000`, which has no `Z`. */
const FROM_MOMENT: Record<string, (moment: string, zone: string) => string> = {
  Instant: (moment) => `${moment}Z`,
  ZonedDateTime: (moment, zone) => `${moment}Z[${zone}]`,
  PlainDateTime: (moment) => moment,
  PlainDate: (moment) => moment.slice(0, 10),
  PlainTime: (moment) => moment.slice(11),
  PlainYearMonth: (moment) => moment.slice(0, 7),
  PlainMonthDay: (moment) => moment.slice(5, 10),
};

function partsOf(name: string): { parts: BaseStrategy<unknown>[]; toText: (...parts: never[]) => string } {
  if (name === "Duration") {
    const pattern =
      "-?P(?:\\d{1,3}Y)?(?:\\d{1,2}M)?(?:\\d{1,2}W)?\\d{1,3}D(?:T(?:\\d{1,3}H)?(?:\\d{1,3}M)?\\d{1,4}(?:\\.\\d{1,9})?S)?";
    return { parts: [strings({}, { pattern })], toText: (text: string) => text };
  }
  const parts: BaseStrategy<unknown>[] = [
    new Moments(undefined, undefined, FOUR_DIGIT_YEARS),
    integersFrom(0, 999_999),
  ];
  if (name === "ZonedDateTime") parts.push(strings({}, { pattern: ZONES }));
  const toText = (time: number, nanos: number, zone: string): string =>
    FROM_MOMENT[name](new Date(time).toISOString().slice(0, -1) + String(nanos).padStart(6, "0"), zone);
  return { parts, toText };
}

/** The strategy for `Temporal[name]`. It needs the global `Temporal`, whether built in or from a polyfill. */
export function temporal(name: string): BaseStrategy<unknown> {
  const types = Reflect.get(globalThis as object, "Temporal") as
    Record<string, { from(text: string): unknown }> | undefined;
  if (types === undefined)
    throw new Error(`This host has no \`Temporal.${name}\`. Load a polyfill that sets the global first.`);
  const { parts, toText } = partsOf(name);
  const maker = `Temporal.${name}.from`;
  const describe = (from: unknown[], span: Span): Made =>
    new Made(maker, from, () => `${maker}("${String(remake(strategy, span).value)}")`);
  const strategy: BaseStrategy<unknown> = new Constructed(
    maker,
    new Tuple<never[]>(parts, []),
    (...args) => types[name].from(toText(...args)),
    describe,
  );
  return strategy;
}
