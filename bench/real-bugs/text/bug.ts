import { isDeepStrictEqual } from "node:util";
import { check, fc } from "../../fast-check.js";
import { load, quietly } from "../packages.js";
import type { Untyped } from "../property.js";
import { run } from "./agree.property.js";

/** Both libraries get the bug's examples, unless the name says otherwise. */
export type Contender = "arbitype" | "arbitype, no examples" | "fast-check";

/** A bug in a parser, which shows as a text that two versions read differently. Call `installPackages` first. */
export interface TextBug {
  name: string;
  /** Throws unless the versions differ on the witness and agree on every example. */
  checkTexts(): void;
  /** Whether a run, which does not shrink, comes to a text on which the versions differ. */
  finds(contender: Contender, seed: number, cases: number): boolean;
}

interface Details {
  /** package.json lists the two versions as `<alias>-buggy` and `<alias>-fixed`. */
  alias: string;
  /** What one version makes of a text. */
  read(lib: Untyped, text: string): unknown;
  /** Ordinary inputs, such as the package's README shows. */
  examples: string[];
  /** A text that shows the bug. */
  witness: string;
}

/** Whether both versions read a text alike. Every throw counts as the same result. */
function agreement({ alias, read }: Details): (text: string) => boolean {
  const [buggy, fixed] = [load(`${alias}-buggy`), load(`${alias}-fixed`)];
  const resultOf = (lib: Untyped, text: string): { value: unknown } | undefined => {
    try {
      return { value: read(lib, text) };
    } catch {
      return undefined;
    }
  };
  return (text) => isDeepStrictEqual(resultOf(buggy, text), resultOf(fixed, text));
}

export function textBug(name: string, details: Details): TextBug {
  return {
    name,

    checkTexts: () =>
      quietly(() => {
        const refuse = (problem: string): never => {
          throw new Error(`The versions of ${name} ${problem}. Correct it, or the versions in package.json.`);
        };
        const agree = agreement(details);
        if (agree(details.witness)) refuse("agree on the witness");
        if (!details.examples.every(agree)) refuse("differ on an example");
      }),

    finds: (contender, seed, cases) =>
      quietly(() => {
        const agree = agreement(details);
        const examples =
          contender === "arbitype, no examples" ? [] : details.examples.map((text): [string] => [text]);
        return contender === "fast-check"
          ? check(fc.property(fc.string(), agree), { examples, seed, numRuns: cases, endOnFailure: true })
              .failed
          : !run(agree, { examples, seed, cases, persist: false, maxShrinks: 0 }).ok;
      }),
  };
}
