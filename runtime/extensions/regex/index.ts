/** Strings that match a regex or have a format. */
import type { WriterFor } from "../../propose/dictionary.js";
import { checkKeys } from "../../values/arguments.js";
import type { Extension } from "../extension.js";
import { strings } from "./strings.js";
import { writerFor } from "./writer.js";

export interface Regex extends Extension {
  writerFor: WriterFor;
}

export const regex: Regex = {
  kinds: {
    string(schema, _, params) {
      const { patterns, formats, ownFormats, alphabet } = schema;
      const isPlain =
        !patterns?.length && !formats?.length && !ownFormats?.length && params.pattern === undefined;
      if (alphabet === "char" ? !patterns : isPlain) return undefined;
      checkKeys(params, ["pattern", "size"], "parameter of a string");
      return strings(schema, params);
    },
  },
  writerFor,
};
