/** Generated functions, and `Calls` with its `Returned` arguments. */
import { checkKeys } from "../../values/arguments.js";
import { narrowSize } from "../../values/constraints.js";
import type { Extension } from "../extension.js";
import { Calls } from "./calls.js";
import { Functions } from "./functions.js";
import { Reference } from "./references.js";

export const calls: Extension = {
  kinds: {
    function({ result, arity }, table, params) {
      checkKeys(params, [], "parameter of a function");
      return new Functions(() => (result === undefined ? undefined : table.build(result)), arity);
    },
    calls(schema, table, params) {
      checkKeys(params, ["size"], "parameter of `Calls`");
      const methods = schema.methods.map(({ name, args }) => ({ name, args: table.build(args) }));
      return new Calls(methods, narrowSize(schema, params.size));
    },
    returned: ({ methods }) => new Reference(methods),
  },
};
