import { Leaf } from "../choices/leaf.js";
import type { Parameters } from "../choices/source.js";
import type { Dictionary } from "../propose/dictionary.js";
import { presetsFor, type Profile } from "../propose/profile.js";
import { TextLeaf } from "../strategies/text/text-leaf.js";
import { Routes } from "./routes.js";

/** What the compiler and the strategies say of a property's inputs. It is worked out once, however often that runs. */
export interface Domain extends Parameters {
  routes: Routes;
  dictionary: Dictionary;
  /** The presets for cases with no edges, for those with some, and for all others. */
  presets: Record<"ordinary" | "mixed" | "withoutCopies", readonly Profile[]>;
}

/** With `drawsMore`, the property may draw values of any kind beside those of `strategies`. */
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
  // Near-copies take long to make, so among edges they are made only where they find most.
  const presets = { ordinary, mixed: occasions.twins ? ordinary : withoutCopies, withoutCopies };
  return { strategies, joint, routes: new Routes(strategies), dictionary, presets };
}
