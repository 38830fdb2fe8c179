/** What the probes behind the warnings of a thin pass cost the quickest of properties. */
import { check, type Options, type u32 } from "arbitype";
import { amount, times } from "../report/figures.js";
import { interleave, time } from "../statistics.js";
import type { Suite } from "../suite.js";
import { half, healthy, rare, thin } from "./unwatched.js";

const RUNS = 400;

/** Each without probes, and with them. */
const PROPERTIES: Record<string, ((options: Options) => unknown)[]> = {
  "a healthy property": [
    (options) => check(healthy, options),
    (options) =>
      check((n: u32) => {
        const result = half(n);
        return result === null || result.part * 2 === n;
      }, options),
  ],
  "a thin one": [
    (options) => check(thin, options),
    (options) =>
      check((n: u32) => {
        const result = rare(n);
        return result === null || result.part * 2 === n;
      }, options),
  ],
};

export const watching: Suite = ({ rounds, wants }) => {
  const { warn } = console;
  console.warn = () => {};
  const rows = Object.entries(PROPERTIES)
    .filter(([name]) => wants(name))
    .map(([name, runs]) => {
      const measures = runs.map(
        (run) => () =>
          time(() => {
            for (let seed = 1; seed <= RUNS; seed++) run({ seed, persist: false });
          }),
      );
      for (const warmUp of measures) warmUp();
      const [without, watched] = interleave(rounds, measures);
      return [name, amount(without), amount(watched), times(watched / without)];
    });
  console.warn = warn;
  return { tables: [[[`Milliseconds for ${RUNS} runs`, "No probes", "Probes", "Ratio"], ...rows]] };
};
