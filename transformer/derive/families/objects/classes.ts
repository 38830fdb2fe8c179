/** Values that the user's own code makes: constructors, factories and registered strategies. */
import type * as ts from "typescript";
import type { SchemaId } from "../../../../runtime/schema.js";
import { isInstalled, type Compiler, memo } from "../../../compiler/compiler.js";
import { basesOf, instancesOf, partsOf } from "../../../compiler/instantiate.js";
import { instantiate } from "../../../compiler/internals.js";
import { declaredTypeOf } from "../../../compiler/symbols.js";
import type { Provider } from "../../drafts/canon.js";
import type { Deriver } from "../../drafts/deriver.js";
import { Link, type Draft } from "../../drafts/link.js";
import { cannotDerive, inside, needsStrategy, type Place } from "../../drafts/place.js";
import type { SyntaxReader } from "../../syntax/hints.js";
import { typeArgumentHint } from "../../syntax/items.js";
import { builtinOf } from "../builtins.js";
import { hidesConstructor } from "./class-fields.js";
import { deriveArguments } from "../functions.js";

/** Whether `type` is an instance of a class, or of a platform interface that has a constructor, such as `Response`. */
function isInstance({ ts, program }: Compiler, type: ts.Type): boolean {
  const { symbol } = type;
  if (symbol === undefined || (type as ts.ObjectType).objectFlags & ts.ObjectFlags.Anonymous) return false;
  if (symbol.flags & ts.SymbolFlags.Class) return true;
  const file = symbol.valueDeclaration?.getSourceFile();
  const isPlatform =
    file !== undefined &&
    (program.isSourceFileDefaultLibrary(file) || file.fileName.includes("/@types/node/"));
  return isPlatform && (symbol.flags & ts.SymbolFlags.Interface) !== 0;
}

/** The class that `type` is an instance of. */
export function classOf(compiler: Compiler, type: ts.Type): ts.ClassLikeDeclaration | undefined {
  return isInstance(compiler, type) ? type.symbol.declarations?.find(compiler.ts.isClassLike) : undefined;
}

/** A class's name, and the declaration that has that name. A class expression takes the name of its variable. */
export function nameOfClass(
  { ts }: Compiler,
  node: ts.ClassLikeDeclaration,
): { named: ts.NamedDeclaration; name: string } {
  const named = ts.isVariableDeclaration(node.parent) ? node.parent : node;
  return { named, name: named.name?.getText() ?? "default" };
}

export function isMarkedInstance({ compiler, canon }: Deriver, type: ts.Type): boolean {
  const declaration = classOf(compiler, type);
  return !!declaration && canon.isMarked(declaration);
}

/**
 * Returns `type` if it is a class instance other than a built-in. For an interface that extends a marked class, returns
 * that class's instance type.
 */
export function instanceUnder(deriver: Deriver, type: ts.Type): ts.Type | undefined {
  const { compiler } = deriver;
  if (isInstance(compiler, type)) return builtinOf(compiler, type)?.type === type ? undefined : type;
  return memo(
    memo(inherited, deriver, () => new Map()),
    type,
    () =>
      basesOf(compiler, type)
        .map((base) => instanceUnder(deriver, base))
        .find((base) => base && isMarkedInstance(deriver, base)),
  );
}

const inherited = new WeakMap<Deriver, Map<ts.Type, ts.Type | undefined>>();

export function isAbstract({ ts }: Compiler, declaration: ts.Declaration | undefined): boolean {
  return (
    declaration !== undefined && (ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Abstract) !== 0
  );
}

/** The public constructors of `Class`. */
export function constructorsOf({ ts }: SyntaxReader, Class: ts.Type): ts.Signature[] {
  return Class.getConstructSignatures().filter(
    ({ declaration }) =>
      !declaration ||
      !(
        ts.getCombinedModifierFlags(declaration as ts.Declaration) &
        ts.ModifierFlags.NonPublicAccessibilityModifier
      ),
  );
}

function descendsFrom(type: ts.Type, base: ts.Symbol): boolean {
  const ancestors = new Set([type]);
  for (const one of ancestors)
    for (const next of ((one as ts.TypeReference).target ?? one).getBaseTypes()?.flatMap(partsOf) ?? [])
      ancestors.add(next);
  return [...ancestors].slice(1).some(({ symbol }) => symbol === base);
}

/** Derives an abstract or unmarked class as a union of its marked subclasses. Returns `undefined` if there are none. */
export function deriveSubclasses(deriver: Deriver, type: ts.Type, place: Place): Draft | undefined {
  const { compiler, canon } = deriver;
  const declaration = classOf(compiler, type);
  if (declaration === undefined || (canon.isMarked(declaration) && !isAbstract(compiler, declaration)))
    return undefined;
  const args = instancesOf(compiler, type).at(-1)?.args ?? [];
  const arms = canon.markedClasses().flatMap((node) => {
    const declared = declaredTypeOf(compiler, node) as ts.InterfaceType;
    if (isAbstract(compiler, node) || !descendsFrom(declared, type.symbol)) return [];
    const parameters = declared.typeParameters ?? [];
    const given = parameters.map(
      (one, at) =>
        args[at] ?? compiler.checker.getBaseConstraintOfType(one) ?? compiler.checker.getUnknownType(),
    );
    const subclass = instantiate(compiler, declared, parameters, given);
    return compiler.checker.isTypeAssignableTo(subclass, type)
      ? [deriver.derive(subclass, { ...place, hint: undefined })]
      : [];
  });
  return arms.length > 0 ? { kind: "union", arms } : undefined;
}

export function deriveInstance(deriver: Deriver, type: ts.Type, place: Place): Draft {
  const { compiler, canon } = deriver;
  const { ts, checker } = compiler;
  const name = deriver.show(type);
  const declaration = type.symbol.declarations?.find(ts.isClassLike);
  const register = `give it a strategy with \`register<${name}>(...)\``;
  const factory = `Mark a function or static method that returns it with \`// @derive Arbitrary\`, or ${register}.`;
  if (declaration === undefined || !canon.isMarked(declaration)) {
    const file = declaration?.getSourceFile();
    const mark = file?.isDeclarationFile
      ? "`/** @derive Arbitrary */`, which declaration files keep"
      : "`// @derive Arbitrary`";
    const isMakeable =
      declaration &&
      !isAbstract(compiler, declaration) &&
      constructorsOf(compiler, checker.getTypeOfSymbol(type.symbol)).length > 0;
    const byConstructor = !isMakeable
      ? ""
      : file?.text.includes("class-validator")
        ? ` To keep to its decorators, write \`register<${name}>(fromSchema(${type.symbol.name}))\`.`
        : ` To use its constructor as it is, write \`register<${name}>(fromClass(${type.symbol.name}))\`.`;
    throw needsStrategy(
      place,
      `\`${type.symbol.name.startsWith("__") ? name : type.symbol.name}\` is a class`,
      (file && !isInstalled(file)
        ? `Mark it${isAbstract(compiler, declaration) ? "s subclasses" : " or a factory for it"} with ${mark}, or ${register}.`
        : factory) + byConstructor,
    );
  }
  if (isAbstract(compiler, declaration))
    throw needsStrategy(
      place,
      `\`${name}\` is abstract, and no marked subclass is in reach`,
      `Import one where the property is. ${factory.replace("Mark", "Or mark")}`,
    );
  const signatures = constructorsOf(compiler, checker.getTypeOfSymbol(type.symbol));
  if (signatures.length === 0)
    throw needsStrategy(place, `the constructor of \`${name}\` is not public`, factory);
  deriver.rulesFor(place, "other", type);
  const known = {
    parameters: (type as ts.TypeReference).target?.typeParameters ?? [],
    args: instancesOf(compiler, type).at(-1)?.args ?? [],
  };
  const overloads = signatures.map((signature) =>
    hidesConstructor(compiler, signature, type)
      ? deriver.add({ kind: "tuple", items: [] }, place)
      : deriveArguments(deriver, signature, place, type, known),
  );
  const { named, name: className } = nameOfClass(compiler, declaration);
  return {
    kind: "made",
    name: className,
    maker: new Link(named),
    isClass: true,
    args: deriver.anyOf(overloads, place),
  };
}

/** Derives `type` from `matches`, which holds either one registration or the factories to choose between. */
export function deriveProvided(
  deriver: Deriver,
  type: ts.Type,
  matches: readonly { provider: Provider; args: ts.Type[] }[],
  given: Place,
): SchemaId {
  const { compiler } = deriver;
  // A tag on the declaration of the type's alias is allowed, as a description of what the provider makes. A tag
  // anywhere else, such as on a field of this type, cannot narrow the provider's values, so it is an error.
  const alias = type.aliasSymbol?.declarations?.[0];
  const isOnAlias = (start = -1): boolean => alias !== undefined && start >= alias.pos && start < alias.end;
  const stray = given.rules.find(
    ({ tag, lenient }) => !lenient && !(tag?.file === alias?.getSourceFile() && isOnAlias(tag?.start)),
  );
  if (stray) {
    throw cannotDerive(
      given,
      `\`@${stray.name}\` cannot narrow \`${deriver.show(type)}\`, which has a strategy of its own`,
      "Remove the tag, or `filter` that strategy.",
      stray.tag,
    );
  }
  const place = { ...given, rules: [] };
  return deriver.defer(type, place, () => {
    const arms = matches.map(({ provider: { via, parameters }, args }) => {
      if ("key" in via) {
        const of = args.map((arg, at) =>
          deriver.derive(
            arg,
            inside(place, `<${at}>`, { owner: type, hint: typeArgumentHint(compiler, place.hint, at) }),
          ),
        );
        return deriver.add({ kind: "registered", key: via.key, of }, place);
      }
      const signature = compiler.checker.getSignatureFromDeclaration(via.factory) as ts.Signature;
      const list = deriveArguments(deriver, signature, { ...place, hint: undefined }, type, {
        parameters,
        args,
      });
      return deriver.add(
        {
          kind: "made",
          name: via.name,
          maker: new Link(via.named),
          isClass: false,
          args: list,
          mayFail: via.mayFail || undefined,
        },
        place,
      );
    });
    return { kind: "union", arms };
  });
}
