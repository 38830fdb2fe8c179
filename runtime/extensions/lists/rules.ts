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
 * Returns a copy of the schema `id` in which the strategy at `path` is swapped for the result of `replace`, if there is
 * one. `replace` is called with `undefined` where the path cannot be followed, as into a class or an optional field.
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

function keyOf(paths: readonly string[][], ignoresNull: boolean): Key<unknown>["of"] {
  const [first] = paths;
  if (paths.length === 1 && !ignoresNull) return (item) => structuralKey(valueAt(item, first));
  return (item) => {
    const parts = paths.map((path) => valueAt(item, path));
    // A key with a nullish part never counts as a duplicate, so it becomes a new object, which equals no other key.
    if (ignoresNull && parts.some((part) => part === null || part === undefined)) return {};
    return parts
      .map((part) => `${typeof part} ${String(structuralKey(part))}`)
      .reduce((a, b) => `${a.length} ${a}${b}`);
  };
}

/** Returns a list's rules, and a schema for its items in which the affected fields follow those rules. */
export function listRules(
  table: SchemaTable,
  schema: ArraySchema,
  given: SchemaId,
): { item: SchemaId; rules: ListRules<unknown> } {
  let item = given;

  /**
   * Returns the strategy at `field` for each arm of the item. Each ref there is replaced by a copy for this list, so
   * that the copy can avoid the ids that the list has already used.
   */
  const strategiesAt = (field: string | undefined): (Any | undefined)[] => {
    const found: (Any | undefined)[] = [];
    const copied = replaceAt(table, item, pathTo(field), (strategy) => {
      found.push(strategy instanceof Ref ? strategy.copy() : strategy);
      return found.at(-1);
    });
    if (found.some((one) => one instanceof Ref)) item = copied;
    return found;
  };
  const keys = [...(schema.unique ? [undefined] : []), ...(schema.uniqueBy ?? [])].map(
    (key): Key<unknown> => {
      const { fields, ignoresNull = false } = typeof key === "object" ? key : { fields: [key] };
      const found = fields.map(strategiesAt);
      const counts = found.map((all) => all.reduce((count, one) => count + (one?.mostValues ?? Infinity), 0));
      return {
        field: key && fields.join("` and `"),
        of: keyOf(fields.map(pathTo), ignoresNull),
        count: key === undefined || ignoresNull ? Infinity : counts.reduce((a, b) => a * b),
        ...keyOfRefs(found),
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
