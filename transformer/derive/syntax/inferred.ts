/**
 * Finds types that are inferred from a Standard Schema, such as `z.infer<typeof S>`. The schema is then attached to the
 * type as a rule, like a tag.
 */
import type * as ts from "typescript";

import { isInstalled } from "../../compiler/compiler.js";
import { type Hint, referent, type SyntaxReader } from "./hints.js";
import type { Inferred, NamedValue, Rule } from "./rules.js";
import { bindings, typeOf } from "./scopes.js";

const OUTPUT = /^(?:_?output|infer|TypeOf|Infer(?:Output|Type)?|Asserts|inferOut|t|Type)$/;
const INPUT = /^(?:_?input|InferInput|inferIn|Encoded)$/;
const PARSERS = /^(?:parse|validateSync|assert)$/;
/** The most hops that `valueNamedBy` makes. It stops circular aliases. */
const MAX_HOPS = 50;

/** The input or output type of a Standard Schema, or `undefined` if `schema` is not the type of one. */
export function sideOf(
  { checker }: SyntaxReader,
  schema: ts.Type,
  side: "input" | "output",
): ts.Type | undefined {
  const memberAt = (...path: string[]): ts.Type | undefined =>
    path.reduce<ts.Type | undefined>((outer, name) => {
      const property = outer && checker.getNonNullableType(checker.getApparentType(outer)).getProperty(name);
      return property && checker.getTypeOfSymbol(property);
    }, schema);
  // An Effect schema with no `~standard` property can validate only its output, so use `Type` as its input type too.
  return memberAt("~standard", "types", side) ?? (memberAt("ast") && memberAt("Type"));
}

export function ruleOf(inferred: Inferred): Rule {
  const { written, value, givesInput, path } = inferred;
  const node = value?.name ?? written;
  return {
    name: "schema",
    value: `${node.getSourceFile().fileName} ${node.pos} ${value?.keys.join()} ${givesInput} ${path.join()}`,
    lenient: true,
    inferred,
  };
}

/** The value that `hint` names, such as `S` in `typeof S`. Follows aliases and type arguments. */
function valueNamedBy(compiler: SyntaxReader, hint: Hint, hops = 0): NamedValue | undefined {
  const { ts } = compiler;
  const { node, scope } = hint;
  const behind = (next: Hint | undefined): NamedValue | undefined =>
    next && hops < MAX_HOPS ? valueNamedBy(compiler, next, hops + 1) : undefined;
  if (ts.isTypeQueryNode(node)) return { name: node.exprName, keys: [] };
  if (ts.isImportTypeNode(node) && node.isTypeOf) return node.qualifier && { name: node.qualifier, keys: [] };
  if (ts.isParenthesizedTypeNode(node)) return behind({ node: node.type, scope });
  if (ts.isIndexedAccessTypeNode(node)) {
    const owner = behind({ node: node.objectType, scope });
    const key = owner && typeOf(compiler, { node: node.indexType, scope });
    return owner && key?.isLiteral() ? { ...owner, keys: [...owner.keys, String(key.value)] } : undefined;
  }
  const symbol = referent(compiler, node);
  const alias = symbol?.declarations?.find(ts.isTypeAliasDeclaration);
  return behind(
    symbol && alias ? { node: alias.type, scope: bindings(compiler, hint, symbol) } : scope.hints.get(symbol),
  );
}

/**
 * Splits `z.infer<typeof S>`, `typeof S.infer` or `(typeof S)["infer"]` into the schema's node and the word that
 * selects input or output, here "infer".
 */
function spelling(compiler: SyntaxReader, node: ts.Node): [ts.Node, string | undefined] | undefined {
  const { ts } = compiler;
  if (ts.isTypeQueryNode(node))
    return ts.isQualifiedName(node.exprName) ? [node.exprName.left, node.exprName.right.text] : undefined;
  if (ts.isIndexedAccessTypeNode(node)) return [node.objectType, node.indexType.getText().slice(1, -1)];
  const args = (node as ts.NodeWithTypeArguments).typeArguments;
  const [first] = args ?? [];
  const method =
    first && ts.isTypeQueryNode(first) && ts.isQualifiedName(first.exprName) ? first.exprName : undefined;
  // `ReturnType<typeof S.parse>` is another way to write the output type.
  if (method && PARSERS.test(method.right.text) && referent(compiler, node)?.name === "ReturnType")
    return [method.left, "output"];
  return args?.length === 1 ? [args[0], referent(compiler, node)?.name] : undefined;
}

/** If the hint's syntax infers a type from a schema, as `z.infer` does, returns the rule that names that schema. */
export function inferredAt(compiler: SyntaxReader, { node, scope }: Hint): Rule[] {
  const { ts, checker } = compiler;
  const [written, word = ""] = spelling(compiler, node) ?? [];
  const givesInput = INPUT.test(word);
  if (written === undefined || !(givesInput || OUTPUT.test(word))) return [];
  // Skip syntax inside a library's generic aliases, such as the definition of `z.infer`. The user's own
  // `z.infer<typeof S>` has already produced the rule.
  if (scope.hints.size > 0 && isInstalled(node.getSourceFile())) return [];
  const shown = { node: written as ts.TypeNode, scope };
  const value = ts.isEntityName(written) ? { name: written, keys: [] } : valueNamedBy(compiler, shown);
  const schemaType = ts.isEntityName(written) ? checker.getTypeAtLocation(written) : typeOf(compiler, shown);
  const type = sideOf(compiler, schemaType, givesInput ? "input" : "output");
  return type ? [ruleOf({ written, schemaType, value, givesInput, path: [], type })] : [];
}

/**
 * A rule that identifies the schema that `hint` names, as in `typeof A`. Two schemas may have the same type, and this
 * keeps `Body<typeof A>` distinct from `Body<typeof B>`.
 */
export function schemaAt(compiler: SyntaxReader, hint: Hint): Rule[] {
  const { ts } = compiler;
  const { node } = hint;
  const mayName = ts.isTypeQueryNode(node) || ts.isIndexedAccessTypeNode(node) || ts.isImportTypeNode(node);
  const value = mayName ? valueNamedBy(compiler, hint) : undefined;
  if (value === undefined) return [];
  const schemaType = typeOf(compiler, hint);
  const type = sideOf(compiler, schemaType, "output");
  return type ? [ruleOf({ written: node, schemaType, value, givesInput: false, path: [], type })] : [];
}

/**
 * Given the rules that tie an object or a list to a Standard Schema, returns the rules that tie its field `key` to the
 * matching part of that schema. A `null` key means a list's items or a record's values.
 */
export function inferredBelow({ checker }: SyntaxReader, rules: readonly Rule[], key: string | null): Rule[] {
  return rules.flatMap(({ inferred }) => {
    const owner = inferred && checker.getNonNullableType(inferred.type);
    // Look in each arm of a union too, since a type narrowed to one arm has fields that the other arms lack.
    const holders = owner ? [owner, ...(owner.isUnion() ? owner.types : [])] : [];
    const field = key === null ? undefined : holders.map((one) => one.getProperty(key)).find(Boolean);
    const type = field
      ? checker.getTypeOfSymbol(field)
      : key === null || /^\d+$/.test(key)
        ? (owner?.getNumberIndexType() ?? owner?.getStringIndexType())
        : undefined;
    return inferred && type ? [ruleOf({ ...inferred, path: [...inferred.path, key], type })] : [];
  });
}
