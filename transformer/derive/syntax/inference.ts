/**
 * Finds the syntax that each `infer` variable binds to, by matching a conditional type's pattern
 * against the checked type.
 */
import type * as ts from "typescript";
import { forEachDescendant, isInstalled, memo } from "../../compiler/compiler.js";
import { sliceOf } from "../../compiler/instantiate.js";
import { valuesAt } from "./access.js";
import { type Hint, hintBelow, hintOf, referent, resultOf, type Scope, type SyntaxReader } from "./hints.js";
import { argumentHint, elementSyntax, typeArgumentHint } from "./items.js";
import { leniently } from "./rules.js";
import { ownScope, partHints, scopeInside, typeOf } from "./scopes.js";
import { tagsOf } from "./tags.js";

type Inferred = [ts.Symbol | undefined, Hint];

export function inferredIn({ ts, checker }: SyntaxReader, pattern: ts.Node): ts.Symbol[] {
  const symbols: ts.Symbol[] = [];
  forEachDescendant(pattern, (node) => {
    if (ts.isInferTypeNode(node))
      symbols.push(checker.getSymbolAtLocation(node.typeParameter.name) as ts.Symbol);
  });
  return symbols;
}

const inferring = new WeakMap<Scope, boolean>();

/** Whether the hint, or any type argument in its scope, contains an `infer`. */
function mayInfer(compiler: SyntaxReader, { node, scope }: Hint): boolean {
  return (
    inferredIn(compiler, node).length > 0 ||
    memo(inferring, scope, () => [...scope.hints.values()].some((one) => mayInfer(compiler, one)))
  );
}

/** The depth limit for matching, which would never end if the pattern were a recursive type. */
const MAX_DEPTH = 6;

class Matcher {
  readonly inferred: Inferred[] = [];

  constructor(private readonly compiler: SyntaxReader) {}

  match(given: Hint | undefined, actual: Hint | undefined, depth: number): void {
    const { compiler } = this;
    const { ts, checker } = compiler;
    if (!given || !actual || depth > MAX_DEPTH || !mayInfer(compiler, given)) return;
    const whole = compiler.follow(given).hint;
    for (const pattern of whole ? [whole, ...(whole.beside ?? [])] : []) {
      const { node } = pattern;
      const inner = (part: ts.TypeNode | undefined, value: Hint | undefined): void =>
        this.match(hintOf(part, pattern.scope), value, depth + 1);
      const at = (key: ts.Type): Hint | undefined => valuesAt(compiler, actual, actual, [key]);
      const shown = (): Hint | undefined => compiler.follow(actual).hint;
      if (ts.isInferTypeNode(node))
        this.inferred.push([checker.getSymbolAtLocation(node.typeParameter.name), actual]);
      else if (ts.isUnionTypeNode(node)) node.types.forEach((arm) => inner(arm, actual));
      else if (ts.isArrayTypeNode(node)) inner(node.elementType, at(checker.getNumberType()));
      else if (ts.isTupleTypeNode(node)) this.matchTuple(pattern, node, actual, depth + 1);
      else if (ts.isFunctionLike(node))
        this.matchSignature(pattern, node, typeOf(compiler, actual), shown(), depth + 1);
      else if (ts.isMappedTypeNode(node))
        inner(node.type, valuesAt(compiler, actual, actual, this.keysOf(pattern, node, actual)));
      else if (ts.isTypeLiteralNode(node))
        node.members.forEach((member) => this.matchMember(pattern, member, actual, depth + 1));
      else this.matchArguments(pattern, actual, depth + 1);
    }
  }

  /**
   * The keys of `actual` that a mapped type in an `extends` clause matches. `Record<string, infer V>` matches every
   * field.
   */
  private keysOf(pattern: Hint, { typeParameter }: ts.MappedTypeNode, actual: Hint): ts.Type[] {
    const { compiler } = this;
    const { checker } = compiler;
    const wanted = typeOf(compiler, hintBelow(pattern, typeParameter.constraint as ts.TypeNode));
    const type = typeOf(compiler, actual);
    return [
      ...type.getProperties().map(({ name }) => checker.getStringLiteralType(name)),
      ...checker.getIndexInfosOfType(type).map(({ keyType }) => keyType),
    ].filter((key) => wanted.isTypeParameter() || checker.isTypeAssignableTo(key, wanted));
  }

  private matchArguments(pattern: Hint, actual: Hint, depth: number): void {
    const { compiler } = this;
    const symbol = referent(compiler, pattern.node);
    const shown = compiler.follow(actual).hint;
    const same = partHints(compiler, shown).find(({ node }) => referent(compiler, node) === symbol);
    const own =
      symbol?.declarations
        ?.filter(compiler.ts.isInterfaceDeclaration)
        .filter((node) => !isInstalled(node.getSourceFile())) ?? [];
    if (!same && own.length > 0) {
      const inside = { ...pattern, scope: ownScope(compiler, pattern) };
      return own
        .flatMap(({ members }) => members)
        .forEach((member) => this.matchMember(inside, member, actual, depth));
    }
    (pattern.node as ts.NodeWithTypeArguments).typeArguments?.forEach((argument, at) => {
      const value = /Array|Iterable/.test(symbol?.name ?? "")
        ? valuesAt(compiler, actual, actual, [compiler.checker.getNumberType()])
        : undefined;
      this.match(
        hintBelow(pattern, argument),
        value ?? typeArgumentHint(compiler, same, at) ?? argumentHint(compiler, shown, at),
        depth,
      );
    });
  }

  private matchMember(pattern: Hint, member: ts.TypeElement, actual: Hint, depth: number): void {
    const { compiler } = this;
    const { ts, checker } = compiler;
    const name = (member.name as ts.Identifier | undefined)?.text;
    const type = typeOf(compiler, actual);
    if (ts.isPropertySignature(member) || ts.isIndexSignatureDeclaration(member)) {
      const key = name === undefined ? checker.getStringType() : checker.getStringLiteralType(name);
      return this.match(hintOf(member.type, pattern.scope), valuesAt(compiler, actual, actual, [key]), depth);
    }
    const method = name === undefined ? undefined : type.getProperty(name);
    if (ts.isFunctionLike(member))
      this.matchSignature(
        pattern,
        member,
        method ? checker.getTypeOfSymbol(method) : type,
        compiler.follow(actual).hint,
        depth,
      );
  }

  private matchSignature(
    pattern: Hint,
    wanted: ts.SignatureDeclaration,
    type: ts.Type,
    around: Hint | undefined,
    depth: number,
  ): void {
    const { compiler } = this;
    const { ts } = compiler;
    const signature = [...type.getConstructSignatures(), ...type.getCallSignatures()].at(-1);
    const actual = signature?.declaration as ts.SignatureDeclaration | undefined;
    if (actual === undefined) return;
    const scope = scopeInside(compiler, around);
    this.match(hintOf(wanted.type, pattern.scope), hintOf(actual.type, scope), depth);
    wanted.parameters.forEach((parameter, at) => {
      const other = actual.parameters.at(at);
      if (other?.type && !parameter.dotDotDotToken && !other.dotDotDotToken)
        this.match(
          hintOf(parameter.type, pattern.scope),
          { node: other.type, scope, tags: leniently(tagsOf(ts, other)) },
          depth,
        );
    });
  }

  private matchTuple(pattern: Hint, { elements }: ts.TupleTypeNode, actual: Hint, depth: number): void {
    const { compiler } = this;
    const { ts, checker } = compiler;
    const tuple = typeOf(compiler, actual) as ts.TupleTypeReference;
    if (!checker.isTupleType(tuple)) return;
    const shown = compiler.follow(actual).hint;
    const types = checker.getTypeArguments(tuple);
    const items = tuple.target.elementFlags.map((flags, at) => ({
      ...elementSyntax(compiler, tuple, shown, at),
      isRest: (flags & ts.ElementFlags.Variable) !== 0,
    }));
    const rest = elements.findIndex(
      (node) => ts.isRestTypeNode(node) || (node as ts.NamedTupleMember).dotDotDotToken,
    );
    const spare = items.length - elements.length;
    elements.forEach((node, at) => {
      const from = rest >= 0 && at > rest ? at + spare : at;
      if (at !== rest)
        return this.match(
          hintBelow(pattern, node),
          items[from] && resultOf(actual, items[from], types[from]),
          depth,
        );
      const slice = items.slice(at, at + spare + 1);
      const type = sliceOf(compiler, tuple, at, at + spare + 1);
      this.match(
        hintBelow(pattern, (node as ts.RestTypeNode).type),
        { ...actual, beside: undefined, tags: undefined, type, result: { items: slice } },
        depth,
      );
    });
  }
}

export function infer(compiler: SyntaxReader, pattern: Hint, actual: Hint): Inferred[] {
  const matcher = new Matcher(compiler);
  matcher.match(pattern, actual, 0);
  return matcher.inferred;
}
