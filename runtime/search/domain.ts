import { Leaf } from "../choices/leaf.js";
import type { Parameters } from "../choices/source.js";
import type { Dictionary } from "../propose/dictionary.js";
import { presetsFor, type Profile } from "../propose/profile.js";
import { TextLeaf } from "../strategies/text/text-leaf.js";
import { Routes } from "./routes.js";

/** Facts about a property's inputs, from its literals and strategies. They are computed once for all its runs. */
export interface Domain extends Parameters {
  routes: Routes;
  dictionary: Dictionary;
  /** Profiles for cases with no edges (`ordinary`) or some (`mixed`). The third is for all-edge cases and mutants. */
  presets: Record<"ordinary" | "mixed" | "withoutCopies", readonly Profile[]>;
}

/** `drawsMore` is true if the property may draw further values, of any kind, besides those of `strategies`. */
export function domainOf(
  { strategies, joint }: Parameters,
  dictionary: Dictionary,
  drawsMore: boolean,
): Domain {
  const containers = strategies.filter(({ isContainer }) => isContainer).length;
  const isNested = drawsMore || strategies.some(({ nested }) => nested);
  const occasions = {
    literals: [dictionary.near, dictionary.far].some((literals) => Object.keys(literals).length > 0),
    numbers: drawsMore || !strategies.every((strategy) => strategy instanceof TextLeaf),
    several: isNested || strategies.length > 1 || !(strategies[0] instanceof Leaf),
    copies: isNested || containers > 1,
    twins: new Set(strategies).size < strategies.length,
  };
  const [ordinary, withoutCopies] = [presetsFor(occasions), presetsFor({ ...occasions, copies: false })];
  // Mutated copies of earlier values are slow, so cases with edges get them only if two arguments share a type.
  const presets = { ordinary, mixed: occasions.twins ? ordinary : withoutCopies, withoutCopies };
  return { strategies, joint, routes: new Routes(strategies), dictionary, presets };
}
