/** Builds a list whose items have distinct keys, or add up to a total. */
import type { BaseStrategy } from "../../choices/strategy.js";
import type { ArraySchema, SchemaId } from "../../schema.js";
import { Unsatisfiable } from "../../values/arguments.js";
import {
  pathTo,
  structuralKey,
  valueAt,
  type Key,
  type ListRules,
} from "../../strategies/collections/list-rules.js";
import type { SchemaTable } from "../../strategies/schema-table.js";
import { keyOfRefs, Ref } from "../refs/refs.js";
import { Sum } from "./sums.js";

type Any = BaseStrategy<unknown>;

/**
 * A copy of the schema `id` in which `replace` has been applied to whatever stands at `path`. It gets `undefined` where
 * the path cannot be followed, as into a class or an optional field.
 */
function replaceAt(
  table: SchemaTable,
  id: SchemaId,
  path: readonly string[],
  replace: (found?: Any) => Any | undefined,
): SchemaId {
  const inside = (part: SchemaId, rest = path): SchemaId => replaceAt(table, part, rest, replace);
  const schema = table.expanded(id);
  if (schema.kind === "union") return table.add({ ...schema, arms: schema.arms.map((arm) => inside(arm)) });
  if (schema.kind === "target") return table.add({ ...schema, of: inside(schema.of) });
  if (schema.kind === "validated" && !schema.use.path?.length)
    return table.add({ ...schema, input: inside(schema.input) });
  if (path.length === 0) {
    const strategy = replace(table.build(id));
    return strategy ? table.add({ kind: "built", strategy }) : id;
  }
  const field = schema.kind === "object" ? schema.fields.find(({ key }) => key === path[0]) : undefined;
  if (schema.kind === "object" && !field && schema.base !== undefined)
    return table.add({ ...schema, base: inside(schema.base) });
  if (schema.kind !== "object" || field === undefined || field.optional) replace();
  if (schema.kind !== "object" || field === undefined) return id;
  const fields = schema.fields.map((one) =>
    one === field ? { ...one, value: inside(one.value, path.slice(1)) } : one,
  );
  return table.add({ ...schema, fields });
}

/** The rules of a list, and the schema of its items with those rules built into their fields. */
export function listRules(
  table: SchemaTable,
  schema: ArraySchema,
  given: SchemaId,
): { item: SchemaId; rules: ListRules<unknown> } {
  let item = given;

  const keys = [...(schema.unique ? [undefined] : []), ...(schema.uniqueBy ?? [])].map(
    (field): Key<unknown> => {
      const path = pathTo(field);
      const found: (Any | undefined)[] = [];
      const copied = replaceAt(table, item, path, (strategy) => {
        found.push(strategy instanceof Ref ? strategy.copy() : strategy);
        return found.at(-1);
      });
      const refs = found.filter((one) => one instanceof Ref);
      if (refs.length > 0) item = copied;
      return {
        field,
        of: (value) => structuralKey(valueAt(value, path)),
        count:
          field === undefined
            ? Infinity
            : found.reduce((count, one) => count + (one?.mostValues ?? Infinity), 0),
        ...keyOfRefs(refs, refs.length === found.length),
      };
    },
  );

  const totals = (schema.totals ?? []).map(({ total, field }) => {
    const sum = new Sum(total, field);
    item = replaceAt(table, item, pathTo(field), (strategy) => {
      if (strategy) return sum.termOf(strategy);
      throw new Unsatisfiable(
        `\`SumTo\` needs \`${field}\` to be a required field of plain objects`,
        "Make it required. For a class, sum over its plain data, and `map` that to instances.",
      );
    });
    return sum;
  });
  return { item, rules: { keys, totals, sorted: schema.sorted } };
}
