/** Reads `register` calls and marked factories. */
import path from "node:path";
import type * as ts from "typescript";
import { CompileError, locationOf, type Compiler } from "../compiler/compiler.js";
import { instancesOf, membersOf, partsOf } from "../compiler/instantiate.js";
import { ownName, packageAround, pathInPackage } from "../compiler/package-root.js";
import type { Provider } from "../derive/drafts/canon.js";
import { isPrimitive } from "../derive/families/primitives.js";
import { skipWrapping } from "./calls.js";

/** The `T` of a `Strategy<T>`. */
export function valueTypeOf({ checker }: Compiler, strategy: ts.Type): ts.Type | undefined {
  const isStrategy = /^(?:Strategy|UniformRange)$/.test(ownName(strategy.symbol) ?? "");
  return isStrategy ? checker.getTypeArguments(strategy as ts.TypeReference)[0] : undefined;
}

/**
 * Whether the checker sees `type` as just a primitive, as with `string` or `type Email = string`, so that unrelated
 * code has the same type. arbitype's own types, such as `u8`, do not count when `written` is their own name.
 */
function isBare(compiler: Compiler, type: ts.Type, written: string): boolean {
  const { EnumLike, TemplateLiteral, String, Number, BigInt } = compiler.ts.TypeFlags;
  const isPlain = (part: ts.Type): boolean =>
    isPrimitive(compiler, part) && !(part.flags & (EnumLike | TemplateLiteral));
  if (isPlain(type)) return true;
  const own = ownName(type.aliasSymbol);
  if (!/^\w+$/.test(written) || written === own) return false;
  const parts = membersOf(type)
    .flatMap(partsOf)
    .filter((part) => ownName(part.symbol) !== "Rule");
  // Requires `string`, `number` or `bigint` itself among the parts, since the checker can tell a union of literals,
  // such as `"a" | "b"`, from the primitive.
  return parts.every(isPlain) && parts.some(({ flags }) => flags & (String | Number | BigInt));
}

/** The source text of the type that a user's alias names, or else the checker's text for `type`. */
function meaningOf({ ts, checker }: Compiler, type: ts.Type): string {
  const alias = ownName(type.aliasSymbol)
    ? undefined
    : type.aliasSymbol?.declarations?.find(ts.isTypeAliasDeclaration);
  return alias?.type.getText().replace(/\s+/g, " ") ?? checker.typeToString(type);
}

/**
 * Throws if `type` cannot have a provider. For example, the checker treats an alias of `string` as `string`, so a
 * strategy for the alias would apply to every string.
 */
function checkProvidable(compiler: Compiler, type: ts.Type, written: string, node: ts.Node): void {
  const { ts } = compiler;
  const actual = meaningOf(compiler, type);
  const isOpen =
    type.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.Never | ts.TypeFlags.TypeParameter);
  if (isOpen)
    throw new CompileError(
      `A strategy cannot be set for \`${actual}\`.\n  Name the type that it makes, as in \`register<Order>(...)\`.`,
      locationOf(node),
    );
  if (isBare(compiler, type, written)) {
    const name = /^[A-Z]\w*$/.test(written) ? written : "Name";
    const reason =
      written === actual
        ? `\`${actual}\` is a primitive`
        : `\`${written}\` is only another name for \`${actual}\``;
    throw new CompileError(
      `${reason}, so a strategy for it would apply to every \`${actual}\`.\n  Brand it: \`type ${name} = ${actual.includes(" | ") ? `(${actual})` : actual} & { readonly __brand: "${name}" }\`.`,
      locationOf(node),
    );
  }
}

export function readRegistration(compiler: Compiler, call: ts.CallExpression, position: number): Provider {
  const { checker } = compiler;
  const written = call.typeArguments?.[0];
  const given =
    written || call.arguments.length === 0 ? undefined : checker.getTypeAtLocation(call.arguments[0]);
  const [signature] = given?.getCallSignatures() ?? [];
  const type = written
    ? checker.getTypeFromTypeNode(written)
    : given && valueTypeOf(compiler, signature ? checker.getReturnTypeOfSignature(signature) : given);
  if (type === undefined)
    throw new CompileError(
      "`register` cannot tell which type this strategy makes.\n  Write `register<T>(strategy)`, or give the function the return type `Strategy<T>`.",
      locationOf(call),
    );
  // A generic registration such as `<K, V>(value: Strategy<V>, key: Strategy<K>) => ...` takes a strategy for each type
  // parameter. `parameters` lists the type parameters in the order of those arguments, here `V` and then `K`.
  const generics = signature?.typeParameters ?? [];
  const parameters = (signature?.parameters ?? [])
    .slice(0, generics.length)
    .map((parameter) => valueTypeOf(compiler, checker.getTypeOfSymbol(parameter)));
  if (!generics.every((generic) => parameters.includes(generic))) {
    throw new CompileError(
      "A generic strategy needs one for each of its type parameters.\n  Write `register(<T>(item: Strategy<T>): Strategy<List<T>> => ...)`.",
      locationOf(call),
    );
  }
  const name = written?.getText().replace(/\s+/g, " ") ?? checker.typeToString(type);
  checkProvidable(compiler, type, name, written ?? call);
  const args = instancesOf(compiler, type)[0]?.args ?? [];
  if (!generics.every((generic) => args.includes(generic))) {
    throw new CompileError(
      `\`${name}\` does not take each type parameter as an argument of its own.\n  Return a generic type such as \`List<T>\`.`,
      locationOf(call),
    );
  }
  const { fileName } = call.getSourceFile();
  const owner = packageAround(path.dirname(path.resolve(fileName)))?.name;
  return {
    type,
    parameters: parameters as ts.Type[],
    via: { key: `\`${name}\` (${owner ? `${owner}/` : ""}${pathInPackage(fileName)}, #${position + 1})` },
  };
}

/** The class or function that a marked variable or field holds. For any other declaration, returns the declaration. */
export function markedNode(compiler: Compiler, declaration: ts.NamedDeclaration): ts.Node {
  const { initializer } = declaration as ts.VariableDeclaration;
  return initializer
    ? skipWrapping(compiler, initializer)
    : (declaration as ts.VariableDeclaration).type && compiler.ts.isVariableDeclaration(declaration)
      ? (declaration.type as ts.Node)
      : declaration;
}

export function readFactory(
  compiler: Compiler,
  named: ts.NamedDeclaration,
  factory: ts.SignatureDeclaration,
): Provider {
  const { ts, checker } = compiler;
  const signature = checker.getSignatureFromDeclaration(factory) as ts.Signature;
  // A factory may reject its arguments by returning `null`, `undefined` or an error, so those are removed from its
  // return type. Errors are removed only if exactly one other type remains.
  const returned = checker.getNonNullableType(checker.getReturnTypeOfSignature(signature));
  const isError = (member: ts.Type): boolean =>
    ["name", "message", "stack"].every((key) => member.getProperty(key));
  const values = membersOf(returned).filter((member) => !isError(member));
  const mayFail = returned.isUnion() && values.length === 1;
  const type = mayFail ? values[0] : returned;
  const parameters = signature.typeParameters ?? [];
  if (type.flags & ts.TypeFlags.Never || type.getProperty("then")) {
    throw new CompileError(
      "A marked factory has to return the value that it makes, and not nothing or a promise.\n  Mark a function that does.",
      locationOf(named.name ?? named),
    );
  }
  checkProvidable(compiler, type, factory.type?.getText() ?? checker.typeToString(type), named.name ?? named);
  if (ts.getCombinedModifierFlags(named) & ts.ModifierFlags.NonPublicAccessibilityModifier) {
    throw new CompileError(
      "A marked factory cannot be private or protected.\n  Make it public.",
      locationOf(named.name ?? named),
    );
  }
  const owner = ts.isClassLike(named.parent) ? `${named.parent.name?.text}.` : "";
  return {
    type,
    parameters,
    via: { factory, named, mayFail, name: owner + (named.name?.getText() ?? "default") },
  };
}
