import type * as ts from "typescript";
import type { SchemaId } from "../../runtime/schema.js";
import { type Compiler, isInstalled } from "../compiler/compiler.js";
import { partsOf } from "../compiler/instantiate.js";
import { match } from "./drafts/canon.js";
import { Deriver } from "./drafts/deriver.js";
import type { Draft } from "./drafts/link.js";
import { cannotDerive, needsStrategy, type Place, withSetting, withSyntax } from "./drafts/place.js";
import { refuseUnresolved } from "./drafts/unresolved.js";
import { deriveAnything } from "./families/anything.js";
import { deriveCalls } from "./families/calls.js";
import { deriveProvided } from "./families/objects/classes.js";
import { deriveNamed } from "./families/named.js";
import { deriveObject } from "./families/objects/objects.js";
import { deriveConstTag, derivePrimitive, isPrimitive } from "./families/primitives.js";
import { deriveElement } from "./families/react.js";
import { asTargets, deriveRef, outermostRef, targetsOf } from "./families/refs.js";
import { deriveReturned } from "./families/returned.js";
import { deriveInferred } from "./families/schemas.js";
import { deriveUnion, isWrittenAsUnion } from "./families/unions.js";
import { unwrap } from "./families/wrappers.js";
import { hintOf, type SyntaxReader } from "./syntax/hints.js";
import { viewedBy } from "./views.js";

/** The number of steps that deriving one type costs in the `Budget`, where reading one syntax node costs one. */
const STEPS_FOR_TYPE = 10;

function hasConst({ rules }: Place): boolean {
  return rules.some(({ name }) => name === "const");
}

/**
 * Whether `type` is `never`, or an intersection whose parts contradict each other, such as `string & number[]`. The
 * checker reduces those to `never` lazily or not at all.
 */
function isNever(compiler: Compiler, type: ts.Type): boolean {
  const { ts, checker } = compiler;
  if (!type.isIntersection()) return (type.flags & ts.TypeFlags.Never) !== 0;
  const isPrimitiveList =
    type.types.some((part) => isPrimitive(compiler, part)) &&
    type.types.some((part) => checker.isArrayType(part) || checker.isTupleType(part));
  return isPrimitiveList || checker.isTypeAssignableTo(type, checker.getNeverType());
}

function isScalar({ ts: { TypeFlags } }: SyntaxReader, type: ts.Type): boolean {
  const numeric = TypeFlags.Number | TypeFlags.BigInt;
  return type.isIntersection()
    ? type.types.some(({ flags }) => flags & numeric)
    : (type.flags & (numeric | TypeFlags.String)) !== 0;
}

/** Caches the drafts of number, bigint and string types. They refer to no other draft, so every file can share them. */
const scalarDrafts = new WeakMap<ts.Type, Draft>();

/** The concrete `Deriver`. It passes each type to the module in `families/` that handles that kind of type. */
export class Dispatcher extends Deriver {
  private readonly scalars = new Map<ts.Type, SchemaId>();

  derive(type: ts.Type, given: Place): SchemaId {
    const { compiler } = this;
    const { ts } = compiler;
    compiler.budget.spend(STEPS_FOR_TYPE);
    const alias = given.hint ? undefined : type.aliasSymbol?.declarations?.find(ts.isTypeAliasDeclaration);
    const { hint, tags } = compiler.follow(given.hint ?? hintOf(alias?.type));
    const place = this.entering(type, withSyntax(given, hint, tags));
    refuseUnresolved(compiler, type, place, given.hint);
    const whole = deriveReturned(this, type, place, given.hint) ?? deriveInferred(this, type, place);
    if (whole !== undefined) return whole;
    const isUnion = type.isUnion() || isWrittenAsUnion(compiler, type, place);
    if (!isUnion && place.rules.length === 0 && isScalar(compiler, type))
      return this.deriveScalar(type, place);
    if (!isUnion || hasConst(place)) return this.deriveArm(type, place);
    const kind = place.optional ? "optional union" : "union";
    return this.once(type, place, hint?.node, kind, () => deriveUnion(this, type, place));
  }

  /**
   * Derives a type such as `string` or `u8` through a cache. These are common, and their syntax cannot
   * change the result.
   */
  private deriveScalar(type: ts.Type, place: Place): SchemaId {
    const known = this.scalars.get(type);
    if (known !== undefined) return known;
    const isCanonical = this.canon.providers.length === 0;
    const draft = isCanonical ? scalarDrafts.get(type) : undefined;
    const id = draft ? this.add(draft, place) : this.deriveArm(type, place);
    if (isCanonical && /^(?:number|bigint|string)$/.test(this.drafts[id].kind))
      scalarDrafts.set(type, this.drafts[id]);
    this.scalars.set(type, id);
    return id;
  }

  /** Returns `place`, with `isStrict` turned on if the user marked `type` with `@derive`. */
  private entering(type: ts.Type, place: Place): Place {
    if (this.canon.isUnprepared) return place;
    const isMarked = (symbol: ts.Symbol | undefined): boolean =>
      symbol?.declarations?.some(
        (node) => !isInstalled(node.getSourceFile()) && this.canon.isMarked(node),
      ) === true;
    const isStrict = place.setting.isStrict || isMarked(type.aliasSymbol) || isMarked(type.symbol);
    return isStrict && !place.setting.isStrict ? withSetting(place, { isStrict }) : place;
  }

  deriveArm(type: ts.Type, given: Place): SchemaId {
    if (hasConst(given)) return deriveConstTag(this, type, given);
    const place = this.entering(type, given);
    const id = deriveNamed(this, type, place) ?? this.provided(type, place) ?? this.deriveOwn(type, place);
    return asTargets(this, id, targetsOf(this, type, place), place);
  }

  /** Derives a type for which the user has supplied no strategy. */
  private deriveOwn(type: ts.Type, given: Place): SchemaId {
    const { compiler } = this;
    if (isNever(compiler, type)) return this.never;
    if (
      given.setting.making &&
      type.symbol === given.setting.making &&
      type.getConstructSignatures().length === 0
    )
      return this.never;
    const element = deriveElement(this, type, given);
    if (element !== undefined) return element;
    const { parts, rules: own, calls } = unwrap(this, type, given);
    const [ref, rules] = [outermostRef(this, own), own.filter(({ name }) => name !== "ref")];
    const place = rules.length > 0 ? { ...given, rules: [...given.rules, ...rules] } : given;
    if (ref) return deriveRef(this, ref, place, () => this.deriveParts(type, parts, place));
    this.refuseNarrowing(type, place);
    return this.deriveParts(type, parts, place, calls);
  }

  /**
   * Derives `type` from `parts`, the parts of its intersection that `unwrap` leaves, such as the `number` of
   * `Positive<number>`.
   */
  private deriveParts(type: ts.Type, parts: ts.Type[], place: Place, calls?: readonly ts.Type[]): SchemaId {
    const { compiler } = this;
    const { InstantiableNonPrimitive, Index } = compiler.ts.TypeFlags;
    const unresolved = parts.find(({ flags }) => flags & (InstantiableNonPrimitive | Index));
    if (unresolved) return this.deriveUnresolved(unresolved, place);
    if (calls) return this.defer(type, place, () => deriveCalls(this, calls, place));
    const primitive = parts.some((part) => isPrimitive(compiler, part));
    if (primitive) return derivePrimitive(this, type, parts, place);
    const viewed = parts.length === 1 ? viewedBy(this, parts[0], place) : undefined;
    if (viewed) return this.deriveArm(viewed, place);
    return deriveAnything(this, parts, place) ?? deriveObject(this, type, parts, place);
  }

  private deriveUnresolved(type: ts.Type, place: Place): SchemaId {
    let isCallers = false;
    for (let at: Place | undefined = place; at; at = at.parent)
      isCallers ||= at.owner?.getCallSignatures().some(({ typeParameters }) => typeParameters) === true;
    if (isCallers) {
      throw needsStrategy(
        place,
        `\`${this.show(type)}\` is up to whoever calls the function`,
        "Give the type that holds the function a strategy with `register`, or leave the member out with `Omit`.",
      );
    }
    if (this.allowsTypeParameters) return this.constant(null, place);
    throw cannotDerive(
      place,
      `\`${this.show(type)}\` ${type.isTypeParameter() ? "is" : "depends on"} a type parameter, which is unknown at compile time`,
      "Use a concrete type here, or take a `Strategy<T>` from the caller and `draw` from it.",
    );
  }

  /** Derives `type` from a matching `register` call or, if there is none, from the matching marked factories. */
  provided(type: ts.Type, place: Place): SchemaId | undefined {
    if (this.canon.providers.length === 0) return undefined;
    const matches = this.canon.providers.flatMap((provider) => {
      const args = match(this.compiler, provider, type);
      return args ? [{ provider, args }] : [];
    });
    if (matches.length === 0) return undefined;
    const registered = matches.filter(({ provider }) => "key" in provider.via);
    const exact = registered.find(({ args }) => args.length === 0) ?? registered[0];
    return deriveProvided(this, type, exact ? [exact] : matches, place);
  }

  /**
   * Throws if `type` narrows a type that has its own strategy, as `Positive<Prime>` does. The wrapper cannot be applied
   * to that strategy, and drawing from plain `number` would break the user's invariant.
   */
  private refuseNarrowing(type: ts.Type, place: Place): void {
    if (!type.isIntersection()) return;
    const isPart = (other: ts.Type): boolean => partsOf(other).every((part) => type.types.includes(part));
    const provider = this.canon.providers.find(
      ({ type: own }) => isPart(own) && (own.isIntersection() || own.isClass()),
    );
    if (provider === undefined) return;
    const reason = `\`${this.show(type)}\` narrows \`${this.show(provider.type)}\`, which has a strategy of its own`;
    throw cannotDerive(place, reason, "Give the narrower type one too, with `register`.");
  }
}
