/** Finds the types that are inferred from a Standard Schema. The schema then goes with the type as a tag does. */
import type * as ts from "typescript";
import { symbolAt } from "../../compiler/symbols.js";
import type { Compiler } from "../../compiler/compiler.js";
import type { Inferred, Rule } from "./rules.js";

const OUTPUT = /^(?:_?output|infer|TypeOf|Infer(?:Output)?|inferOut)$/;
const INPUT = /^(?:_?input|InferInput|inferIn)$/;

/** The type of one side of a Standard Schema, if `schema` is the type of one. */
export function sideOf(
  { checker }: Compiler,
  schema: ts.Type,
  side: "input" | "output",
): ts.Type | undefined {
  return ["~standard", "types", side].reduce<ts.Type | undefined>((outer, name) => {
    const property = outer && checker.getNonNullableType(checker.getApparentType(outer)).getProperty(name);
    return property && checker.getTypeOfSymbol(property);
  }, schema);
}

export function ruleOf(inferred: Inferred): Rule {
  const { schema, givesInput, path } = inferred;
  return {
    name: "schema",
    value: `${schema.getSourceFile().fileName} ${schema.pos} ${givesInput} ${path.join()}`,
    lenient: true,
    inferred,
  };
}

/** The schema's name and the word for its side, in `z.infer<typeof S>`, `typeof S.infer` or `(typeof S)["infer"]`. */
function spelling(compiler: Compiler, node: ts.Node): [ts.EntityName, string] | undefined {
  const { ts } = compiler;
  const queried = (part: ts.Node | undefined): ts.EntityName | undefined => {
    if (part && ts.isParenthesizedTypeNode(part)) return queried(part.type);
    // As in `type Schema = typeof S`.
    const alias =
      part &&
      ts.isTypeReferenceNode(part) &&
      symbolAt(compiler, part.typeName)?.declarations?.find(ts.isTypeAliasDeclaration);
    const query = alias ? alias.type : part;
    return query && ts.isTypeQueryNode(query) ? query.exprName : undefined;
  };
  if (ts.isTypeQueryNode(node))
    return ts.isQualifiedName(node.exprName) ? [node.exprName.left, node.exprName.right.text] : undefined;
  if (ts.isIndexedAccessTypeNode(node)) {
    const name = queried(node.objectType);
    return name && [name, node.indexType.getText().slice(1, -1)];
  }
  if (
    !(ts.isTypeReferenceNode(node) || ts.isExpressionWithTypeArguments(node)) ||
    node.typeArguments?.length !== 1
  )
    return undefined;
  const name = queried(node.typeArguments[0]);
  const alias = name && symbolAt(compiler, ts.isTypeReferenceNode(node) ? node.typeName : node.expression);
  return alias && [name, alias.name];
}

/** The rule that `node` stands for, if any. */
export function inferredAt(compiler: Compiler, node: ts.Node): Rule[] {
  const { checker } = compiler;
  const [schema, word = ""] = spelling(compiler, node) ?? [];
  const givesInput = INPUT.test(word);
  if (schema === undefined || !(givesInput || OUTPUT.test(word))) return [];
  const type = sideOf(compiler, checker.getTypeAtLocation(schema), givesInput ? "input" : "output");
  return type ? [ruleOf({ schema, givesInput, path: [], type })] : [];
}

/** The rules of a field, or with `null` of a list's items, that follow from those of what holds it. */
export function inferredBelow({ checker }: Compiler, rules: readonly Rule[], key: string | null): Rule[] {
  return rules.flatMap(({ inferred }) => {
    const owner = inferred && checker.getNonNullableType(inferred.type);
    const field = key === null ? undefined : owner?.getProperty(key);
    const type = field
      ? checker.getTypeOfSymbol(field)
      : key === null
        ? owner?.getNumberIndexType()
        : undefined;
    return inferred && type ? [ruleOf({ ...inferred, path: [...inferred.path, key], type })] : [];
  });
}
