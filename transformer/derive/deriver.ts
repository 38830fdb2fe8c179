import type * as ts from "typescript";
import type { Primitive, SchemaId } from "../../runtime/schema.js";
import { CompileError, memo, type Compiler } from "../compiler.js";
import { deriveAnything } from "./anything.js";
import { match, type Canon } from "./canon.js";
import { deriveProvided } from "./classes.js";
import { follow, hintOf, scopeInside } from "./hints.js";
import { partsOf } from "./instantiate.js";
import type { Draft } from "./link.js";
import { deriveObjectLike } from "./objects.js";
import { cannotDerive, type Place } from "./place.js";
import { deriveConstTag, derivePrimitive, isPrimitive } from "./primitives.js";
import { applies, type Category, type Rule } from "./rules.js";
import { deriveUnion } from "./unions.js";
import { unwrap } from "./wrappers.js";

/** The limits that docs/types.md states. */
const MAX_DEPTH = 1000;
const MAX_SAME_GENERIC = 100;
const MAX_SCHEMAS = 200_000;

/** The runtime's own word on a schema, so that the two halves cannot disagree. */
export interface Judge {
  /** Throws if a schema that has no parts has no value. */
  vet(schema: Draft): void;
  admits(schema: Draft, value: Primitive): boolean;
  /** At least the number of distinct values. */
  count(schemas: readonly Draft[], id: SchemaId): number;
}

export function keyOf(value: unknown): string {
  return JSON.stringify(value, (_, part: unknown) =>
    typeof part === "bigint" ? { bigint: String(part) } : Object.is(part, -0) ? { zero: "-" } : part,
  );
}

/** Turns types into drafts of schemas. It works from a list, not by recursion, so no type is too deep for it. */
export class Deriver {
  readonly drafts: Draft[] = [];
  /** Where each draft was first met, for errors. */
  readonly places: Place[] = [];
  readonly never: SchemaId;
  private readonly interned = new Map<string, SchemaId>();
  private readonly derived = new Map<unknown, Map<unknown, Map<string, SchemaId>>>();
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

  /** An id for a type that may contain itself. `fill` makes its draft later. */
  defer(identity: object | string, place: Place, fill: () => Draft, syntax?: ts.Node): SchemaId {
    const byVariant = memo(
      memo(this.derived, identity, () => new Map()),
      syntax,
      () => new Map<string, SchemaId>(),
    );
    const variant =
      scopeInside(this.compiler, place.hint).key +
      place.rules.map(({ name, value }) => `${name} ${value}`).join();
    return memo(byVariant, variant, () => {
      this.checkNesting(place);
      const id = this.push(this.drafts[this.never], place);
      this.jobs.push(() => (this.drafts[id] = fill()));
      return id;
    });
  }

  private checkNesting(place: Place): void {
    if (place.depth <= MAX_SAME_GENERIC) return;
    const genericOf = ({ owner }: Place): ts.Symbol | undefined => owner?.aliasSymbol ?? owner?.symbol;
    const generic = genericOf(place);
    // Arrays and mapped types of all sorts share one symbol, so only the user's own are counted.
    const isCounted =
      generic?.declarations?.[0] &&
      !this.compiler.program.isSourceFileDefaultLibrary(generic.declarations[0].getSourceFile());
    let count = 0;
    for (let at: Place | undefined = place; at && isCounted; at = at.parent)
      if (genericOf(at) === generic) count++;
    if (count <= MAX_SAME_GENERIC && place.depth <= MAX_DEPTH) return;
    const name = generic?.name.startsWith("__") === false ? `\`${generic.name}\`` : "the type";
    const reason =
      count > MAX_SAME_GENERIC
        ? `${name} expands for ever, with new type arguments at each level`
        : `${name} nests over ${MAX_DEPTH} levels deep, or expands for ever`;
    throw cannotDerive(
      place,
      reason,
      "Make it refer to itself with the same arguments, or give it a strategy with `register`.",
    );
  }

  /** The rules of `place` that apply to `category`. Any other is an error, unless it is lenient. */
  rulesFor(place: Place, category: Category, type: ts.Type): Rule[] {
    const stray = place.rules.find((rule) => !applies(rule, category) && !rule.lenient);
    if (stray === undefined) return place.rules.filter((rule) => applies(rule, category));
    if (stray.name === "weight" || stray.name === "skip") {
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
      const reason = thrown.message
        .replace(/\.$/, "")
        .replace(/^[A-Z](?=[a-z ])/, (first) => first.toLowerCase());
      throw cannotDerive(
        place,
        reason,
        "Change its wrappers or tags so that some value fits.",
        rules.find(({ tag }) => tag)?.tag,
      );
    }
  }

  derive(type: ts.Type, given: Place): SchemaId {
    const { ts, checker } = this.compiler;
    const alias = given.hint ? undefined : type.aliasSymbol?.declarations?.find(ts.isTypeAliasDeclaration);
    const { hint, tags } = follow(this.compiler, given.hint ?? hintOf(alias?.type));
    const place: Place = { ...given, hint, rules: [...given.rules, ...tags] };
    if (
      type.flags & ts.TypeFlags.Any &&
      type !== checker.getAnyType() &&
      (type as { intrinsicName?: string }).intrinsicName !== "any"
    ) {
      const name = given.hint ? `\`${given.hint.node.getText()}\`` : "its type";
      throw cannotDerive(
        place,
        `${name} cannot be resolved`,
        "Check its import, and that tsconfig.json covers the file that declares it.",
      );
    }
    if (place.rules.some(({ name }) => name === "const")) return deriveConstTag(this, type, place);
    return type.isUnion() ? deriveUnion(this, type, place) : this.deriveArm(type, place);
  }

  /** A type that is no union, at a place whose hint has been followed. */
  deriveArm(type: ts.Type, given: Place): SchemaId {
    const { ts, checker } = this.compiler;
    const provided = this.provided(type, given);
    if (provided !== undefined) return provided;
    if (
      type.flags & ts.TypeFlags.Never ||
      (type.isIntersection() && checker.isTypeAssignableTo(type, checker.getNeverType()))
    )
      return this.never;
    const { parts, rules, calls } = unwrap(this, type, given);
    const place = rules.length > 0 ? { ...given, rules: [...given.rules, ...rules] } : given;
    const unresolved = parts.find(
      (part) => part.flags & (ts.TypeFlags.InstantiableNonPrimitive | ts.TypeFlags.Index),
    );
    if (unresolved && this.allowsTypeParameters) return this.constant(null, place);
    if (unresolved) {
      const reason = `\`${this.show(unresolved)}\` ${unresolved.isTypeParameter() ? "is" : "depends on"} a type parameter, which is unknown at compile time`;
      throw cannotDerive(
        place,
        reason,
        "Use a concrete type here, or take a `Strategy<T>` from the caller and `draw` from it.",
      );
    }
    this.refuseNarrowing(type, place);
    if (parts.some((part) => isPrimitive(this.compiler, part)))
      return derivePrimitive(this, type, parts, place);
    return deriveAnything(this, parts, place) ?? deriveObjectLike(this, type, parts, place, calls);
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
