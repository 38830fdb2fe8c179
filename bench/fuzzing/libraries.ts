/** Work for published libraries, to measure what probes and workers cost. */
import { any, check, type Json } from "arbitype";
import { fromMarkdown } from "mdast-util-from-markdown";
import { parse, stringify } from "yaml";

const WORK = {
  yaml(value: Json): unknown {
    try {
      return parse(stringify(value));
    } catch (error) {
      // The package cannot read back every text with line breaks. Only its speed counts here.
      return error;
    }
  },
  markdown: (value: Json): unknown => fromMarkdown(stringify(value)),
};

/** It holds whatever the library does, so that it runs for all of its time. */
export const endless = (): unknown => check((value: Json) => void WORK.yaml(value), { persist: false });

interface Probes {
  comparisons: unknown[];
  files: Map<string, { counts: Int32Array }>;
}

/** The milliseconds for a fixed batch of values, with the probes set as they are for an ordinary case of a fuzzing run. */
export function timeOf(name: keyof typeof WORK): number {
  const probes = Reflect.get(globalThis, "__arbitypeProbes") as Probes | undefined;
  const values = any<Json>().sample(1500, { seed: 1 });
  const times = Array.from({ length: 4 }, () => {
    const start = performance.now();
    for (const value of values) {
      if (probes) probes.comparisons = [];
      for (const { counts } of probes?.files.values() ?? []) counts.fill(0)[0] = 2;
      WORK[name](value);
    }
    return performance.now() - start;
  });
  return Math.min(...times);
}
