/** Explains why nearly every case fails. The cause is more often a type that is too wide than a bug. */
import type { Alarm } from "../../report/failure.js";
import type { Case } from "../../run/case.js";
import type { Allowance } from "../../run/investigation/minimise.js";
import type { Steps } from "../../run/steps.js";
import type { Extension } from "../extension.js";
import { Diagnosis } from "./diagnosis.js";

export interface Alarms extends Extension {
  /** Returns an alarm if nearly every fresh case fails, and otherwise `undefined`. */
  diagnose(minimum: Case, allowance: Allowance): Steps<Alarm | undefined>;
}

export const alarms: Alarms = { diagnose: (minimum, allowance) => new Diagnosis(minimum, allowance).alarm() };
