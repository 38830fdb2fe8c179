/** `Scheduler` and `Clock`: the order of async results, and virtual time. */
import { checkKeys } from "../../values/arguments.js";
import type { Extension } from "../extension.js";
import { Clocks } from "./clocks.js";
import {
  deleteAndRaise,
  deleteWithChoices,
  deleteWithNearbyChoices,
  mergeSteps,
  postponeOvertaking,
} from "./passes.js";
import { Schedulers } from "./schedulers.js";

export const races: Extension = {
  kinds: {
    builtin({ name }, _, params) {
      if (name !== "Clock" && name !== "Scheduler") return undefined;
      checkKeys(params, [], `parameter of \`${name}\``);
      return name === "Clock" ? new Clocks() : new Schedulers();
    },
  },
  passes: {
    first: [deleteWithChoices],
    later: [postponeOvertaking, mergeSteps, deleteWithNearbyChoices, deleteAndRaise],
  },
};
