/** Every suite, by its name on the command line. */
import { ablation } from "./ablation/suite.js";
import { MORE_BUGS } from "./bugs/more.js";
import { PLANTED_BUGS } from "./bugs/planted.js";
import { finding } from "./bugs/suite.js";
import { comparing } from "./compare/suite.js";
import { large } from "./compiling/large.js";
import { compiling } from "./compiling/suite.js";
import { fuzzingCost } from "./fuzzing/cost.js";
import { fuzzingBugs } from "./fuzzing/suite.js";
import { declarations } from "./generating/declarations.js";
import { generating } from "./generating/suite.js";
import { schemas } from "./generating/schemas.js";
import { watching } from "./generating/watching.js";
import { wrappers } from "./generating/wrappers.js";
import { HELD_OUT_BUGS } from "./real-bugs/held-out/bugs.js";
import { KNOWN_BUGS } from "./real-bugs/known/bugs.js";
import { findingReal } from "./real-bugs/suite.js";
import { HELD_OUT_TEXT_BUGS } from "./real-bugs/text/held-out/bugs.js";
import { KNOWN_TEXT_BUGS } from "./real-bugs/text/known/bugs.js";
import { findingInText } from "./real-bugs/text/suite.js";
import { heldOutInvariants, invariants } from "./invariants/suite.js";
import { races, unscripted } from "./races/suite.js";
import { scaling } from "./scaling.js";
import { shrinking } from "./shrinking/suite.js";
import type { Suite } from "./suite.js";
import { fastCheck5 } from "./versions/suite.js";

export const SUITES: Record<string, Suite> = {
  bugs: finding(PLANTED_BUGS),
  "more-bugs": finding(MORE_BUGS),
  "real-bugs": findingReal(KNOWN_BUGS),
  "held-out-bugs": findingReal(HELD_OUT_BUGS),
  "structured-text": findingInText(KNOWN_TEXT_BUGS),
  "held-out-text": findingInText(HELD_OUT_TEXT_BUGS),
  invariants,
  "held-out-invariants": heldOutInvariants,
  ablation,
  shrinking,
  generating,
  wrappers,
  schemas,
  declarations,
  watching,
  compiling,
  large,
  scaling,
  races,
  unscripted,
  fuzzing: fuzzingBugs,
  "fuzzing-cost": fuzzingCost,
  compare: comparing,
  "fast-check-5": fastCheck5,
};
