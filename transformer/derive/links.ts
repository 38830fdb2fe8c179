/** Checks that each `Ref` of a call has something to point at. */
import type { SchemaId } from "../../runtime/schema.js";
import type { RefTarget } from "./drafts/canon.js";
import { cannotDerive, type Place } from "./drafts/place.js";
import { needsOf, refsOf } from "./drafts/references.js";
import type { Table } from "./drafts/table.js";

/**
 * Throws unless the values of `roots` can contain something for each of their `Ref` types to point at. With
 * `"earlier"`, it must also be possible to generate that value before the reference.
 */
export function checkLinks(
  table: Table,
  roots: readonly SchemaId[],
  refs: ReadonlyMap<string, RefTarget & { place: Place }>,
): void {
  const { schemas } = table;
  const fail = (name: string, reason: (type: string) => string, wayOut: (type: string) => string): never => {
    const type = name.replace(/^\d+ |\.[^.]*$/g, "");
    throw cannotDerive((refs.get(name) as { place: Place }).place, reason(type), wayOut(type));
  };
  const refsIn = (ids: readonly SchemaId[]): ReturnType<typeof refsOf> =>
    ids.flatMap((id) => refsOf(schemas[id]));
  const targetsIn = (ids: readonly SchemaId[]): { id: SchemaId; name: string }[] =>
    ids.flatMap((id) => (schemas[id].kind === "target" ? { id, name: schemas[id].name } : []));

  const reached = table.reachable(roots);
  const results = table.reachable(
    reached.flatMap((id) => (schemas[id].kind === "function" ? (schemas[id].result ?? []) : [])),
  );
  for (const { name } of refsIn(results))
    fail(
      name,
      () => "a `Ref` cannot be part of what a generated function returns",
      (type) =>
        `Take a list of \`${type}\` and an \`Index\` as parameters, and write the function in the property.`,
    );

  const outsideFunctions = table.reachable(roots, ({ kind }) => kind !== "function");
  const targets = targetsIn(outsideFunctions);
  for (const { name } of refsIn(reached))
    if (!targets.some((target) => target.name === name))
      fail(
        name,
        (type) => `it refers to a \`${type}\`, and no generated value beside it can hold one`,
        (type) =>
          `Add a parameter or a field such as \`${type}[]\`. A part of the type, as \`Pick\` gives, or one that is drawn, does not count.`,
      );

  for (const id of reached) {
    const schema = schemas[id];
    const inside =
      schema.kind === "array" && schema.sorted ? table.reachable([schema.item ?? []].flat()) : [];
    for (const { name, isEarlier } of refsIn(inside))
      if (isEarlier && targetsIn(inside).some((target) => target.name === name))
        fail(
          name,
          (type) => `sorting would move a \`${type}\` in front of the earlier one that it refers to`,
          () => "Leave `Sorted` out, and sort a copy in the property.",
        );
  }

  /**
   * Whether every value of the schema `id` contains a `Ref<T, Key, "earlier">` whose target is `name`. `open` holds the
   * ids being visited, to stop at cycles.
   */
  const needsEarlier = (id: SchemaId, name: string, open: readonly SchemaId[]): boolean => {
    const schema = schemas[id];
    if (schema.kind === "ref") return schema.name === name && schema.isEarlier === true;
    const needs = (part: SchemaId): boolean => !open.includes(id) && needsEarlier(part, name, [...open, id]);
    return schema.kind === "union"
      ? schema.arms.every(needs)
      : needsOf(schema).some((need) => needs(need.id));
  };
  for (const { name } of targets)
    if (targets.every((target) => target.name !== name || needsEarlier(target.id, name, [])))
      fail(
        name,
        (type) => `every \`${type}\` must refer to an earlier one, so there can be no first`,
        () => "Make the field optional or nullable, or a list that may be empty.",
      );
}
