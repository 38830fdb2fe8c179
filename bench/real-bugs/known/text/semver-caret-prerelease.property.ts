// semver changelog 7.2.2: with includePrerelease, a caret range admits a prerelease of the next major.
import { check, type u8, type Matching } from "arbitype";
import type { Run, Untyped } from "../../property.js";

interface Version {
  major: u8;
  minor: u8;
  patch: u8;
  pre?: Matching<"[a-z]+">;
}

const print = (v: Version) => [v.major, v.minor, v.patch].join(".") + (v.pre ? "-" + v.pre : "");

export const property =
  (lib: Untyped) =>
  (base: Version, version: Version): boolean =>
    !lib.satisfies(print(version), "^" + print(base), { includePrerelease: true }) ||
    version.major === base.major;

export const run: Run<typeof property> = (holds, options) =>
  check((base: Version, version: Version) => holds(base, version), options);
