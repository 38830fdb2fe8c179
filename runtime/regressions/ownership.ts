/** Which properties a stored line is for, now that its owner may have been renamed or edited. */
import type { PropertyName } from "../schema.js";

type Owner = Partial<PropertyName>;

/**
 * The properties that replay the line. A rename keeps the code and an edit keeps the title. With neither, all do: a
 * line that is tried on the wrong property costs one case, and one that misses the right property hides a bug.
 */
export function heirsOf({ title, code }: Owner, all: readonly PropertyName[]): readonly PropertyName[] {
  const same = all.filter((one) => one.title === title && one.code === code);
  const alike = all.filter((one) => one.code === code || one.title === title);
  return same.length > 0 ? same : alike.length > 0 ? alike : all;
}

/** Those that it is known to be for. Between several heirs, the parameters' names decide. */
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
