/** Lists whose items depend on each other: `Unique`, `SumTo` and `Keyed`. */
import type { BaseStrategy } from "../../choices/strategy.js";
import { givenParams } from "../../strategies/schema-table.js";
import { List } from "../../strategies/collections/list.js";
import { checkKeys } from "../../values/arguments.js";
import { narrowSize } from "../../values/constraints.js";
import type { Extension } from "../extension.js";
import { Keyed } from "./keyed.js";
import { listRules } from "./rules.js";

export const lists: Extension = {
  kinds: {
    keyed({ of, key, isMap = false }, table, params) {
      checkKeys(params, ["size"], "parameter of `Keyed`");
      return new Keyed(table.build(of, givenParams(params)) as BaseStrategy<unknown[]>, key, isMap);
    },
    array(schema, table, params) {
      if (schema.item === undefined || !(schema.unique || schema.uniqueBy || schema.totals)) return undefined;
      checkKeys(params, ["size", "item"], "parameter of an array");
      if (params.item !== undefined && schema.totals)
        throw new TypeError("A list with `SumTo` takes no parameter `item`. Narrow the items in its type.");
      const given =
        params.item === undefined
          ? schema.item
          : table.add({ kind: "built", strategy: table.build(schema.item, params.item) });
      const { item, rules } = listRules(table, schema, given);
      return new List(table.build(item), narrowSize(schema, params.size), rules);
    },
  },
};
