import type * as ts from "typescript";
import type { Primitive, SchemaId } from "../../runtime/schema.js";
import type { Unsatisfiable } from "../../runtime/values/arguments.js";
import { CompileError, memo, type Compiler } from "../compiler/compiler.js";
import { partsOf } from "../compiler/instantiate.js";
import { deriveAnything } from "./families/anything.js";
import { deriveCalls } from "./families/calls.js";
import { deriveProvided } from "./families/classes.js";
import { match, type Canon } from "./drafts/canon.js";
import { Fallbacks, type Guard } from "./drafts/fallbacks.js";
import { checkNesting, MAX_SCHEMAS } from "./drafts/limits.js";
import { keyOf, type Draft } from "./drafts/link.js";
import { cannotDerive, type Place, withSetting, withSyntax } from "./drafts/place.js";
import { referencesOf } from "./drafts/references.js";
import { deriveObject } from "./families/objects.js";
import { deriveConstTag, derivePrimitive, isPrimitive } from "./families/primitives.js";
import { deriveElement } from "./families/react.js";
import { deriveInferred } from "./families/schemas.js";
import { deriveReturned } from "./families/returned.js";
import { variantOf } from "./syntax/constraints.js";
import { follow, hintOf } from "./syntax/hints.js";
import { applies, isChoiceRule, type Category, type Rule } from "./syntax/rules.js";
import { deriveUnion, isWrittenAsUnion } from "./families/unions.js";
import { refuseUnresolved } from "./unresolved.js";
import { viewedBy } from "./views.js";
import { unwrap } from "./families/wrappers.js";

/** The runtime's own word on a schema, so that the two halves cannot disagree. */
export interface Judge {
  /** Throws if a schema that has no parts has no value. */
  vet(schema: Draft): void;
  admits(schema: Draft, value: Primitive): boolean;
  /** An upper bound on the distinct values. */
  count(schemas: readonly Draft[], id: SchemaId): number;
}

function hasConst({ rules }: Place): boolean {
  return rules.some(({ name }) => name === "const");
}

/** Also an intersection whose parts contradict each other, which the checker reduces late or not at all. */
function isNever(compiler: Compiler, type: ts.Type): boolean {
  const { ts, checker } = compiler;
  if (!type.isIntersection()) return (type.flags & ts.TypeFlags.Never) !== 0;
  const isPrimitiveList =
    type.types.some((part) => isPrimitive(compiler, part)) &&
    type.types.some((part) => checker.isArrayType(part) || checker.isTupleType(part));
  return isPrimitiveList || checker.isTypeAssignableTo(type, checker.getNeverType());
}

function isScalar({ ts: { TypeFlags } }: Compiler, type: ts.Type): boolean {
  const numeric = TypeFlags.Number | TypeFlags.BigInt;
  return type.isIntersection()
    ? type.types.some(({ flags }) => flags & numeric)
    : (type.flags & (numeric | TypeFlags.String)) !== 0;
}

/** Those that refer to no other draft, and so hold in every file. */
const scalarDrafts = new WeakMap<ts.Type, Draft>();

/** Turns types into drafts of schemas. It works from a list, not by recursion, so no type is too deep for it. */
export class Deriver {
  readonly drafts: Draft[] = [];
  /** Where each draft was first met, for errors. */
  readonly places: Place[] = [];
  readonly never: SchemaId;
  private readonly interned = new Map<string, SchemaId>();
  private readonly derived = new Map<unknown, Map<unknown, Map<string, SchemaId>>>();
  private readonly scalars = new Map<ts.Type, SchemaId>();
  private readonly fallbacks = new Fallbacks(this.drafts);
  /** What the latest type that was completed does without. */
  leftOut: string[] = [];
  private readonly jobs: (() => void)[] = [];

  constructor(
    readonly compiler: Compiler,
    readonly canon: Canon,
    readonly judge: Judge,
    /** A generic declaration is being checked, so its type parameters stand for any derivable type. */
    readonly allowsTypeParameters = false,
  ) {
    this.never = this.drafts.push({ kind: "union", arms: [] }) - 1;
  }

  /** The draft of `type`, with all that it refers to. */
  complete(derive: () => SchemaId): SchemaId {
    const id = derive();
    for (let job = this.jobs.pop(); job; job = this.jobs.pop()) job();
    this.leftOut = this.fallbacks.settle(id);
    return id;
  }

  /** Gives the draft `id` what `fill` makes. An error waits, if something around `place` may do without it. */
  private fill(id: SchemaId, place: Place, fill: () => Draft): void {
    try {
      this.drafts[id] = fill();
    } catch (thrown) {
      if (!(thrown instanceof CompileError && place.setting.isTolerated) || this.drafts.length > MAX_SCHEMAS)
        throw thrown;
      this.fallbacks.errors.set(id, thrown);
    }
  }

  /** What `derive` gives, or else the guard's fallback if that cannot be derived. */
  tolerating(given: Place, guard: Guard, derive: (place: Place) => SchemaId): SchemaId {
    const place = withSetting(given, { isTolerated: true });
    const id = this.push(this.drafts[this.never], place);
    this.fill(id, place, () => ({ kind: "union", arms: [derive(place)] }));
    const [inner] = referencesOf(this.drafts[id]);
    if (inner === undefined) return this.guarded(id, guard);
    // What has no parts has been derived in full.
    const isDone =
      inner === this.never || /^(?:constant|number|bigint|string)$/.test(this.drafts[inner].kind);
    return isDone
      ? inner
      : memo(this.interned, `guard ${inner} ${guard.fallback}`, () => this.guarded(id, guard));
  }

  private guarded(id: SchemaId, guard: Guard): SchemaId {
    this.fallbacks.guards.set(id, guard);
    return id;
  }

  show(type: ts.Type): string {
    return this.compiler.checker.typeToString(type);
  }

  /** A draft whose parts are known. Equal drafts share an id. */
  add(draft: Draft, place: Place): SchemaId {
    return memo(this.interned, keyOf(draft), () => this.push(draft, place));
  }

  constant(value: Primitive, place: Place): SchemaId {
    return this.add({ kind: "constant", value }, place);
  }

  /** A union, or its only arm. */
  anyOf(ids: readonly SchemaId[], place: Place, weights?: number[]): SchemaId {
    const arms = [...new Set(ids)];
    return arms.length === 1 ? arms[0] : this.add({ kind: "union", arms, weights }, place);
  }

  private push(draft: Draft, place: Place): SchemaId {
    if (this.drafts.length > MAX_SCHEMAS) {
      throw cannotDerive(
        place,
        `the type has over ${MAX_SCHEMAS} distinct parts`,
        "Narrow it, or give the part that keeps growing a strategy with `register`.",
      );
    }
    this.places[this.drafts.length] = place;
    return this.drafts.push(draft) - 1;
  }

  /** What `make` gives, once for each type and for each way in which the syntax at `place` changes it. */
  private once(
    identity: object | string,
    place: Place,
    syntax: ts.Node | undefined,
    kind: string,
    make: () => SchemaId,
  ): SchemaId {
    const bySyntax = memo(this.derived, identity, () => new Map());
    const rules = place.rules.map(({ name, value, lenient }) => `${name} ${value} ${lenient}`);
    const { isSchemaInput, making, calls } = place.setting;
    const variant =
      `${kind} ${isSchemaInput} ${making?.name} ${calls?.key}` +
      variantOf(this.compiler, place.hint) +
      rules.join();
    return memo(
      memo(bySyntax, syntax, () => new Map<string, SchemaId>()),
      variant,
      make,
    );
  }

  /** An id for a type that may contain itself. `fill` makes its draft later. */
  defer(identity: object | string, place: Place, fill: () => Draft, syntax?: ts.Node): SchemaId {
    return this.once(identity, place, syntax, "deferred", () => {
      checkNesting(this.compiler, place);
      const id = this.push(this.drafts[this.never], place);
      this.jobs.push(() => this.fill(id, place, fill));
      return id;
    });
  }

  /** The rules of `place` that apply to `category`. Any other is an error, unless it is lenient. */
  rulesFor(place: Place, category: Category, type: ts.Type): Rule[] {
    const stray = place.rules.find((rule) => !applies(rule, category) && !rule.lenient);
    if (stray === undefined) return place.rules.filter((rule) => applies(rule, category));
    if (isChoiceRule(stray)) {
      throw cannotDerive(
        place,
        `\`@${stray.name}\` is for an arm of a union or a member of an enum`,
        "Move it there, or remove it.",
        stray.tag,
      );
    }
    const what = stray.tag ? `\`@${stray.name}\`` : `the wrapper's rule \`${stray.name}\``;
    throw cannotDerive(
      place,
      `${what} does not fit the type \`${this.show(type)}\``,
      "Remove it, or put it on the type that it is meant for.",
      stray.tag,
    );
  }

  /** What `make` gives for `rules`, checked to have a value. Lenient rules are dropped if they leave none. */
  solve<D extends Draft>(
    place: Place,
    rules: readonly Rule[],
    make: (rules: readonly Rule[]) => D,
    judged: (draft: D) => Draft = (draft) => draft,
  ): D {
    try {
      const draft = make(rules);
      if (rules.length > 0) this.judge.vet(judged(draft));
      return draft;
    } catch (thrown) {
      if (thrown instanceof CompileError || !(thrown instanceof Error)) throw thrown;
      if (rules.some(({ lenient }) => lenient))
        return this.solve(
          place,
          rules.filter(({ lenient }) => !lenient),
          make,
          judged,
        );
      const {
        reason = thrown.message
          .replace(/\.$/, "")
          .replace(/^[A-Z](?=[a-z ])/, (first) => first.toLowerCase()),
        wayOut = "Change its wrappers or tags so that some value fits.",
      } = thrown as Partial<Unsatisfiable>;
      throw cannotDerive(place, reason, wayOut, rules.find(({ tag }) => tag)?.tag);
    }
  }

  derive(type: ts.Type, given: Place): SchemaId {
    const { compiler } = this;
    const { ts } = compiler;
    const alias = given.hint ? undefined : type.aliasSymbol?.declarations?.find(ts.isTypeAliasDeclaration);
    const { hint, tags } = follow(compiler, given.hint ?? hintOf(alias?.type));
    const place = withSyntax(given, hint, tags);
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

  /** `string`, `u8` and their kin come up again and again, and the syntax at a place cannot change them. */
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

  /** A type that is no union, at a place whose hint has been followed. */
  deriveArm(type: ts.Type, given: Place): SchemaId {
    const { compiler } = this;
    if (hasConst(given)) return deriveConstTag(this, type, given);
    const provided = this.provided(type, given);
    if (provided !== undefined) return provided;
    if (isNever(compiler, type)) return this.never;
    if (
      given.setting.making &&
      type.symbol === given.setting.making &&
      type.getConstructSignatures().length === 0
    )
      return this.never;
    const element = deriveElement(this, type, given);
    if (element !== undefined) return element;
    const { parts, rules, calls } = unwrap(this, type, given);
    const place = rules.length > 0 ? { ...given, rules: [...given.rules, ...rules] } : given;
    const { InstantiableNonPrimitive, Index } = compiler.ts.TypeFlags;
    const unresolved = parts.find(({ flags }) => flags & (InstantiableNonPrimitive | Index));
    if (unresolved) return this.deriveUnresolved(unresolved, place);
    this.refuseNarrowing(type, place);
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
      throw cannotDerive(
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

  /** The user's own way to make `type`, if there is one. A registration comes before the factories. */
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

  /** `Positive<Prime>` cannot be solved, and drawing it from `number` would break the user's invariant. */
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
