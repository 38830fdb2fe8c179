/** `Ref`: the id of another value in the same case. */
import type { JointDraw } from "../../choices/source.js";
import type { BaseStrategy } from "../../choices/strategy.js";
import { givenParams } from "../../strategies/schema-table.js";
import { checkKeys } from "../../values/arguments.js";
import type { Extension } from "../extension.js";
import { Ref, Target } from "./refs.js";
import { Linked, LinkScope } from "./scope.js";

export interface Refs extends Extension {
  /** Draws a property's arguments so that a ref in one may point into another. */
  drawTogether(parameters: readonly BaseStrategy<unknown>[]): JointDraw;
}

export const refs: Refs = {
  kinds: {
    ref({ name, of, isEarlier = false }, table, params) {
      checkKeys(params, [], "parameter of a `Ref`");
      return new Ref(name, table.build(of), isEarlier);
    },
    target: ({ of, name, key }, table, params) => new Target(table.build(of, givenParams(params)), name, key),
    linked: ({ of }, table, params) => new Linked(table.build(of, givenParams(params))),
  },
  drawTogether: (parameters) => new LinkScope(parameters),
};
