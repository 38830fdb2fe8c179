/** The built-in types that are made from formatted strings: `RegExp`, `URL`, the types of `fetch`, and `Temporal`. */
import { construct, type Part } from "../../strategies/builtins/construct.js";
import { checkKeys } from "../../values/arguments.js";
import type { Extension } from "../extension.js";
import { strings } from "../regex/strings.js";
import { temporal } from "./temporal.js";
import { WEB_TYPES } from "./web.js";

const TYPES: Record<string, () => Part> = {
  ...WEB_TYPES,
  RegExp: () =>
    construct("RegExp", strings({ formats: ["regex"] }), strings({}, { pattern: "g?i?m?s?u?y?" })),
  URL: () => construct("URL", strings({ formats: ["url"] })),
};

export const platform: Extension = {
  kinds: {
    builtin({ name }, _, params) {
      const [, temporalName] = /^Temporal\.(.*)/.exec(name) ?? [];
      if (!temporalName && !Object.hasOwn(TYPES, name)) return undefined;
      checkKeys(params, name.endsWith("Date") ? ["min", "max"] : [], `parameter of \`${name}\``);
      return temporalName ? temporal(temporalName) : TYPES[name]();
    },
  },
};
