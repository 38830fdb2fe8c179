/** Objects whose fields depend on each other: `Ordered` and `ForeignKey`. */
import { givenParams } from "../../strategies/schema-table.js";
import type { Extension } from "../extension.js";
import { ForeignKeys } from "./foreign-keys.js";
import { Ordered } from "./ordered.js";

export const fields: Extension = {
  kinds: {
    object({ ordered, foreignKeys, ...plain }, table, params) {
      if (!ordered && !foreignKeys) return undefined;
      const object = table.build(table.add({ ...plain, recursive: false }), givenParams(params));
      const inOrder = ordered ? new Ordered(object, ordered) : object;
      return foreignKeys ? new ForeignKeys(inOrder, foreignKeys) : inOrder;
    },
  },
};
