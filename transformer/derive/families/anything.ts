import type * as ts from "typescript";
import type { SchemaId } from "../../../runtime/schema.js";
import type { Deriver } from "../drafts/deriver.js";
import type { Place } from "../drafts/place.js";

type Breadth = "unknown" | "defined" | "object";

export function anything(deriver: Deriver, breadth: Breadth, given: Place): SchemaId {
  const place = { ...given, hint: undefined, rules: [] };
  const unknown = (): SchemaId => anything(deriver, "unknown", place);
  const text = deriver.add({ kind: "string" }, place);
  const objects = [
    deriver.defer("unknown{}", place, () => ({
      kind: "object",
      fields: [],
      indexes: [{ key: text, value: unknown() }],
    })),
    deriver.defer("unknown[]", place, () => ({ kind: "array", item: unknown() })),
    deriver.add({ kind: "builtin", name: "Date", of: [] }, place),
  ];
  const defined = [
    deriver.constant(false, place),
    deriver.constant(true, place),
    deriver.add({ kind: "number", step: 1 }, place),
    deriver.add({ kind: "number", nonFinite: true }, place),
    text,
    deriver.add({ kind: "bigint" }, place),
    ...objects,
  ];
  const arms =
    breadth === "object"
      ? objects
      : breadth === "defined"
        ? defined
        : [deriver.constant(undefined, place), deriver.constant(null, place), ...defined];
  return deriver.add({ kind: "union", arms }, place);
}

/**
 * Derives `unknown`, `any`, `object` and `{}`, and returns `undefined` for any other type. An empty interface is not
 * handled here, and generates an empty object.
 */
export function deriveAnything(
  deriver: Deriver,
  parts: readonly ts.Type[],
  place: Place,
): SchemaId | undefined {
  const { ts } = deriver.compiler;
  const breadthOf = (type: ts.Type): Breadth | undefined => {
    if (type.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown)) return "unknown";
    if (type.flags & ts.TypeFlags.NonPrimitive) return "object";
    const isBare =
      type.symbol?.name === "__type" &&
      (type.symbol.declarations ?? []).every(
        (node) => ts.isTypeLiteralNode(node) && node.members.length === 0,
      );
    return isBare ? "defined" : undefined;
  };
  const breadths = parts.map(breadthOf);
  if (parts.length === 0 || breadths.includes(undefined)) return undefined;
  deriver.rulesFor(place, "other", parts[0]);
  return anything(deriver, breadths.includes("object") ? "object" : (breadths[0] as Breadth), place);
}
