/** What it costs to generate a list with a wrapper, against the same list without it. */
import {
  check,
  type Between,
  type Int,
  type Options,
  type Ref,
  type Size,
  type SumTo,
  type u32,
  type Unique,
} from "arbitype";
import { amount, times } from "../report/figures.js";
import { interleave, time } from "../statistics.js";
import type { Suite } from "../suite.js";

/** Each list has one length, so that both sides make as many items. */
type Short<Item> = Size<Item[], 100>;
type Long<Item> = Size<Item[], 1000>;

interface Member {
  id: u32;
  name: string;
}
interface Row<Value> {
  id: u32;
  note: string;
  value: Value;
}
interface Job {
  id: u32;
  note: string;
  value: Ref<Job, "id", "earlier"> | null;
}
interface Employee {
  id: u32;
  note: string;
  value: Ref<Employee, "id">;
}
type Recent = Between<Date, "2020-01-01", "2030-01-01">;
type Share = Row<Int<0, 100>>;

type Run = (options: Options) => { ok: boolean };

/** The same short list without the wrapper and with it, and the long one with it. */
// prettier-ignore
const ROWS: Record<string, [Run, Run, Run]> = {
  "Between, on a date": [
    (o) => check((_: Short<Row<Date>>) => true, o),
    (o) => check((_: Short<Row<Recent>>) => true, o),
    (o) => check((_: Long<Row<Recent>>) => true, o),
  ],
  "Unique, by key": [
    (o) => check((_: Short<Member>) => true, o),
    (o) => check((_: Unique<Short<Member>, "id">) => true, o),
    (o) => check((_: Unique<Long<Member>, "id">) => true, o),
  ],
  "SumTo, of a field": [
    (o) => check((_: Short<Share>) => true, o),
    (o) => check((_: SumTo<Short<Share>, 1000, "value">) => true, o),
    (o) => check((_: SumTo<Long<Share>, 10_000, "value">) => true, o),
  ],
  "Ref, to another list": [
    (o) => check((_: Short<Row<u32>>, __: Short<Member>) => true, o),
    (o) => check((_: Short<Row<Ref<Member, "id">>>, __: Short<Member>) => true, o),
    (o) => check((_: Long<Row<Ref<Member, "id">>>, __: Long<Member>) => true, o),
  ],
  "Ref, to an earlier item": [
    (o) => check((_: Short<Row<u32 | null>>) => true, o),
    (o) => check((_: Short<Job>) => true, o),
    (o) => check((_: Long<Job>) => true, o),
  ],
  "Ref, to any item of its own list": [
    (o) => check((_: Short<Row<u32>>) => true, o),
    (o) => check((_: Short<Employee>) => true, o),
    (o) => check((_: Long<Employee>) => true, o),
  ],
};

function timeOf(run: Run): number {
  return time(() => {
    if (!run({ seed: 1, persist: false }).ok) throw new Error("A property that always holds has failed.");
  });
}

export const wrappers: Suite = ({ rounds, wants }) => {
  const rows = Object.entries(ROWS)
    .filter(([name]) => wants(name))
    .map(([name, runs]) => {
      runs.forEach(timeOf);
      const measures = runs.map((run) => () => timeOf(run));
      const [bare, short, long] = interleave(rounds, measures);
      return [name, amount(bare), amount(short), times(short / bare), times(long / short)];
    });
  return {
    tables: [[["Milliseconds a run", "Without", "With", "Ratio", "At ten times the length"], ...rows]],
  };
};
