/** Decides which properties a stored line belongs to, given that its owner may have been renamed or edited. */
import type { PropertyName } from "../schema.js";

type Owner = Partial<PropertyName>;

/**
 * The properties that replay a line: those with its title and code, or else with either (after a rename or an edit), or
 * else all. Replaying a line on the wrong property costs one case, but missing the right property hides a bug.
 */
export function heirsOf({ title, code }: Owner, all: readonly PropertyName[]): readonly PropertyName[] {
  const same = all.filter((one) => one.title === title && one.code === code);
  const alike = all.filter((one) => one.code === code || one.title === title);
  return same.length > 0 ? same : alike.length > 0 ? alike : all;
}

/** The properties that likely wrote a stored failure. Those with the parameter names that it records are preferred. */
export function claimantsOf(owner: Owner, all: readonly PropertyName[]): readonly PropertyName[] {
  const heirs = heirsOf(owner, all);
  const named = heirs.filter(
    ({ parameters }) =>
      owner.parameters?.length === parameters.length &&
      parameters.every((name) => owner.parameters?.includes(name)),
  );
  const isKnown =
    heirs.length === 1 || heirs.some(({ title, code }) => title === owner.title || code === owner.code);
  return named.length > 0 || !isKnown ? named : heirs;
}
