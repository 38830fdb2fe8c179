import { accepts } from "../../runtime/choices/fitting.js";
import type { BaseStrategy } from "../../runtime/choices/strategy.js";
import type { Schema } from "../../runtime/schema.js";
import { Builder } from "../../runtime/strategies/build.js";
import type { Unsatisfiable } from "../../runtime/values/arguments.js";
import { memo } from "../compiler/compiler.js";
import type { Vetter } from "./drafts/deriver.js";
import { keyOf, type Draft } from "./drafts/link.js";

const built = new Map<string, BaseStrategy<unknown>>();

function strategyOf(schema: Draft): BaseStrategy<unknown> {
  return memo(built, keyOf(schema), () => new Builder([schema as Schema]).build(0));
}

export const vetter: Vetter = {
  vet: (schema) => void strategyOf(schema),
  admits: (schema, value) => !("link" in schema) && accepts(strategyOf(schema), value),
  vetIn(schemas, id) {
    try {
      new Builder(schemas as Schema[]).build(id).parts();
    } catch (thrown) {
      // Rethrow only `Unsatisfiable`. Any other error means that the strategy needs the user's own code, which does not
      // run at compile time.
      if ((thrown as Partial<Unsatisfiable>).reason !== undefined) throw thrown;
    }
  },
  count(schemas, id) {
    try {
      return new Builder(schemas as Schema[]).build(id).count;
    } catch {
      // Building the strategy needs the user's own code, which does not run at compile time.
      return Infinity;
    }
  },
};
