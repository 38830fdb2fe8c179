/**
 * Effect leaves some rules out when it converts a schema to JSON Schema. This reads them from the Effect schema's AST,
 * and adds them back.
 */
import type { Foreign } from "../reading.js";
import type { JsonSchema } from "./json-schema.js";

const JSON_TYPES: Record<string, string | undefined> = {
  Number: "number",
  String: "string",
  Objects: "object",
  Arrays: "array",
};

/** Collects the `arbitraryConstraint` annotations, which Effect's generators use, from `checks` and nested groups. */
function constraintsOf(checks: readonly Foreign[] = []): Foreign[] {
  return checks.flatMap((check) =>
    [check.annotations?.arbitraryConstraint ?? [], constraintsOf(check.checks)].flat(),
  );
}

function rulesOf({ _tag, checks }: Foreign): JsonSchema[] {
  return constraintsOf(checks).flatMap(
    ({ patterns = [], minimum, maximum, exclusiveMinimum, exclusiveMaximum }): JsonSchema[] => {
      if (_tag === "String")
        return patterns.filter(({ flags }: RegExp) => flags).map((regex: RegExp) => ({ flagged: [regex] }));
      if (_tag !== "Number") return [];
      return [
        ...(Number.isFinite(minimum) ? [exclusiveMinimum ? { exclusiveMinimum: minimum } : { minimum }] : []),
        ...(Number.isFinite(maximum) ? [exclusiveMaximum ? { exclusiveMaximum: maximum } : { maximum }] : []),
      ];
    },
  );
}

const typesOf = (node: JsonSchema): unknown[] =>
  [node.type ?? typesOf(node.target ?? node.anyOf?.[0] ?? { type: "" })].flat();

/** Mutates `node` and its children to add the missing rules. `ast` is the Effect AST that `node` was converted from. */
export function addEffectRules(
  node: JsonSchema | undefined,
  ast: Foreign,
  seen = new Set<JsonSchema>(),
): void {
  if (node === undefined || ast === undefined || seen.has(node)) return;
  if (ast._tag === "Suspend") return addEffectRules(node, ast.thunk(), seen);
  const inner = (part: JsonSchema | undefined, tree: Foreign): void => addEffectRules(part, tree, seen);
  seen.add(node);
  if (node.target) return inner(node.target, ast);
  if (ast.encoding) return inner(node.contentSchema, { ...ast, encoding: undefined });
  const rules = rulesOf(ast);
  if (rules.length > 0) node.allOf = [...(node.allOf ?? []), ...rules];
  // The converter gives a number a second arm for strings such as "NaN". Drop it, since the schema rejects those.
  if (ast._tag === "Number") node.anyOf &&= node.anyOf.filter(({ type }) => type !== "string");
  for (const { name, type } of ast.propertySignatures ?? []) inner(node.properties?.[name], type);
  inner(node.additionalProperties, ast.indexSignatures?.[0]?.type);
  node.prefixItems?.forEach((item, at) => inner(item, ast.elements?.[at]));
  inner(node.items, ast.rest?.[0]);
  if (ast._tag !== "Union") return;
  // The conversion to JSON Schema drops and merges arms, so their positions differ from those in the AST. Pair them by
  // kind instead: the second string arm in the AST goes with the second string arm in the JSON Schema.
  const arms = node.anyOf ?? [];
  for (const [tag, type] of Object.entries(JSON_TYPES)) {
    const own = ast.types.filter(({ _tag }: Foreign) => _tag === tag);
    const theirs = arms.filter(
      (arm) =>
        !arm.enum &&
        !("const" in arm) &&
        typesOf(arm).some((one) => one === type || (one === "integer" && tag === "Number")),
    );
    if (own.length === theirs.length) theirs.forEach((arm, at) => inner(arm, own[at]));
  }
}
