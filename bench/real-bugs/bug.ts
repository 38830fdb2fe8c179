import { type Domain, tuple } from "../domains.js";
import { type Library, type Property, runWith } from "../libraries.js";
import type { Outcome, RunOptions } from "../run.js";
import { load } from "./packages.js";
import type { Untyped } from "./property.js";

export const CASES = 256;

export interface RealBug {
  name: string;
  /** Throws unless the witness fails on the buggy version and passes on the fixed one. */
  checkWitness(): void;
  /** The milliseconds to a run's first failure, if it has one whose input passes on the fixed version. */
  timeToFind(library: Library, seed: number): number | undefined;
  /** Whether a run comes to such an input. It passes over those that fail on both versions. */
  finds(library: Library, seed: number, cases: number): boolean;
}

/** A file of its own, so that arbitype sees no literal of a witness, of another bug or of the peers. */
interface PropertyFile<A extends unknown[]> {
  property(...packages: Untyped[]): Property<A>;
  run(holds: NoInfer<Property<A>>, options: RunOptions): Outcome;
}

interface Details<A extends unknown[]> {
  /** The peers' generator for each parameter. */
  domains: { [K in keyof A]: Domain<A[K]> };
  /** Arguments that show the bug. */
  witness: A;
  /** The modules that the property takes, given a version's alias. By default, that package alone. */
  modules?(alias: string): string[];
}

function passes<A extends unknown[]>(holds: Property<A>, args: A): boolean {
  try {
    return holds(...args);
  } catch {
    return false;
  }
}

/** A bug of the package that package.json lists as `<name>-buggy` and `<name>-fixed`. */
export function realBug<A extends unknown[]>(
  name: string,
  { property, run }: PropertyFile<A>,
  { domains, witness, modules = (alias) => [alias] }: NoInfer<Details<A>>,
): RealBug {
  const inputs = { peers: tuple<A>(...domains), arbitype: run };
  const propertyOn = (version: "buggy" | "fixed"): Property<A> =>
    property(...modules(`${name}-${version}`).map(load));
  return {
    name,

    checkWitness() {
      const refuse = (problem: string): never => {
        throw new Error(`The witness of ${name} ${problem}. Correct it, or the version in package.json.`);
      };
      // Both load first, as they do in a run, in case one version changes a global that the other reads.
      const [buggy, fixed] = [propertyOn("buggy"), propertyOn("fixed")];
      if (passes(buggy, witness)) refuse("passes on the buggy version");
      if (!passes(fixed, witness)) refuse("fails on the fixed version");
    },

    finds(library, seed, cases) {
      const [buggy, fixed] = [propertyOn("buggy"), propertyOn("fixed")];
      const holds = (...args: A): boolean => passes(buggy, args) || !passes(fixed, args);
      return !runWith[library](inputs, holds, { seed, cases, shrink: false }).ok;
    },

    timeToFind(library, seed) {
      const holds = propertyOn("buggy");
      let first: { args: A; at: number } | undefined;
      // The clock stops here, since a library may go on to replay or report the failure.
      const watched = (...args: A): boolean => {
        const passed = passes(holds, args);
        if (!passed) first ??= { args, at: performance.now() };
        return passed;
      };
      const start = performance.now();
      runWith[library](inputs, watched, { seed, cases: CASES, shrink: false });
      return first && passes(propertyOn("fixed"), first.args) ? first.at - start : undefined;
    },
  };
}
