import type * as ts from "typescript";
import type { Primitive, SchemaId } from "../../../runtime/schema.js";
import type { Unsatisfiable } from "../../../runtime/values/arguments.js";
import { CompileError, memo } from "../../compiler/compiler.js";
import { OverBudget } from "../syntax/budget.js";
import { variantOf } from "../syntax/constraints.js";
import type { SyntaxReader } from "../syntax/hints.js";
import { applies, isChoiceRule, type Category, type Rule } from "../syntax/rules.js";
import type { Canon, RefTarget } from "./canon.js";
import { Fallbacks, type Guard } from "./fallbacks.js";
import { checkNesting, MAX_SCHEMAS, TooDeep } from "./limits.js";
import { keyOf, type Draft } from "./link.js";
import { cannotDerive, withSetting, type Place } from "./place.js";

/** Checks schemas with the runtime's own strategies, so that the transformer and the runtime cannot disagree. */
export interface Vetter {
  /** Throws if no value satisfies `schema`, which must not refer to other schemas. */
  vet(schema: Draft): void;
  admits(schema: Draft, value: Primitive): boolean;
  /** Throws `Unsatisfiable` if the schema `id` is known to have no value. */
  vetIn(schemas: readonly Draft[], id: SchemaId): void;
  /** An upper bound on the number of distinct values of the schema `id`. */
  count(schemas: readonly Draft[], id: SchemaId): number;
}

/**
 * Turns types into drafts, and stores them. It uses a job list instead of recursion, so deep types
 * cannot overflow the stack.
 */
export abstract class Deriver {
  readonly drafts: Draft[] = [];
  /** Where each draft was first met, for errors. */
  readonly places: Place[] = [];
  readonly never: SchemaId;
  private readonly interned = new Map<string, SchemaId>();
  private readonly derived = new Map<unknown, Map<unknown, Map<string, SchemaId>>>();
  private readonly fallbacks = new Fallbacks(this.drafts);
  /** The optional members and union arms that the last call of `complete` left out, each with its reason. */
  leftOut: string[] = [];
  /**
   * A warning for each Standard Schema that cannot be enforced. Values are then generated from its TypeScript type
   * alone.
   */
  readonly unkept = new Set<string>();
  /** Other warnings for the user about the types derived so far. */
  readonly warnings = new Set<string>();
  /** The target of each `Ref` that has been met, by name. */
  readonly refs = new Map<string, RefTarget & { place: Place }>();
  private readonly jobs: (() => void)[] = [];

  constructor(
    readonly compiler: SyntaxReader,
    readonly canon: Canon,
    readonly vetter: Vetter,
    /**
     * True if a marked declaration, such as `Box<T>`, is derived only to check it for errors. Its type parameters are
     * then assumed to be derivable.
     */
    readonly allowsTypeParameters = false,
  ) {
    this.never = this.drafts.push({ kind: "union", arms: [] }) - 1;
  }

  /** Runs `derive` for a top-level type, such as a parameter's, then runs all deferred jobs. Returns the draft's id. */
  complete(derive: () => SchemaId, { step, hint }: Place): SchemaId {
    const written = (): string => hint?.node.getText().replace(/\s+/g, " ") ?? step;
    const subject = (): string => (written() === step ? `\`${step}\`` : `\`${step}: ${written()}\``);
    return this.compiler.budget.during(subject, () => {
      const id = derive();
      for (let job = this.jobs.pop(); job; job = this.jobs.pop()) job();
      this.leftOut = this.fallbacks.settle(id, step);
      return id;
    });
  }

  /**
   * Records an error against the draft `id`, so that one message can name every failing field. Rethrows fatal errors.
   */
  private postpone(thrown: unknown, id: SchemaId, place: Place): SchemaId {
    const isFinal =
      thrown instanceof OverBudget ||
      this.drafts.length > MAX_SCHEMAS ||
      (thrown instanceof TooDeep && !place.setting.isTolerated);
    if (!(thrown instanceof CompileError) || isFinal) throw thrown;
    this.fallbacks.thrown.set(id, thrown);
    return id;
  }

  private fill(id: SchemaId, place: Place, fill: () => Draft): void {
    try {
      this.drafts[id] = fill();
    } catch (thrown) {
      this.postpone(thrown, id, place);
    }
  }

  /**
   * Calls `derive`. If that throws, records the error and returns a placeholder, so the rest of the
   * type is still derived.
   */
  attempting(place: Place, derive: (place: Place) => SchemaId): SchemaId {
    try {
      return derive(place);
    } catch (thrown) {
      return this.postpone(thrown, this.push(this.drafts[this.never], place), place);
    }
  }

  /**
   * Like `attempting`, but for a part that may be left out or replaced if it fails, such as an optional field. `guard`
   * says which errors allow that, and what replaces the part.
   */
  tolerating(given: Place, guard: Guard, derive: (place: Place) => SchemaId): SchemaId {
    const place = guard.isForeign ? withSetting(given, { isTolerated: true }) : given;
    const inner = this.attempting(place, derive);
    // A draft with no parts is already complete and cannot fail later, so it needs no guard.
    if (inner === this.never || /^(?:constant|number|bigint|string)$/.test(this.drafts[inner].kind))
      return inner;
    return memo(this.interned, `guard ${inner} ${guard.isForeign} ${guard.fallback}`, () => {
      const id = this.push({ kind: "union", arms: [inner] }, place);
      this.fallbacks.guards.set(id, guard);
      return id;
    });
  }

  show(type: ts.Type): string {
    return this.compiler.checker.typeToString(type);
  }

  /** Adds a draft whose parts already have ids, and returns its id. Equal drafts share an id. */
  add(draft: Draft, place: Place): SchemaId {
    return memo(this.interned, keyOf(draft), () => this.push(draft, place));
  }

  constant(value: Primitive, place: Place): SchemaId {
    return this.add({ kind: "constant", value }, place);
  }

  /** Adds a union of `ids` and returns its id. If there is only one distinct id, returns that id instead. */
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

  /**
   * Calls `make` and caches the result. The key is `identity`, usually a type, together with `syntax`, `kind` and the
   * tags and settings at `place` that can change the draft.
   */
  protected once(
    identity: object | string,
    place: Place,
    syntax: ts.Node | undefined,
    kind: string,
    make: () => SchemaId,
  ): SchemaId {
    const bySyntax = memo(this.derived, identity, () => new Map());
    const rules = place.rules.map(({ name, value, lenient }) => `${name} ${value} ${lenient}`);
    const { isSchemaInput, hasNoTargets, isStrict, needsMarks, isInDto, making, filling, calls } =
      place.setting;
    const variant =
      `${kind} ${isSchemaInput} ${hasNoTargets} ${isStrict} ${needsMarks} ${isInDto} ${making?.name} ${calls?.key}` +
      `${filling?.symbol.name} ${filling?.keepsInitialValues}` +
      variantOf(this.compiler, place.hint) +
      rules.join();
    return memo(
      memo(bySyntax, syntax, () => new Map<string, SchemaId>()),
      variant,
      make,
    );
  }

  /** Reserves an id at once and queues `fill` to make its draft later, so that a type can contain itself. */
  defer(identity: object | string, place: Place, fill: () => Draft, syntax?: ts.Node): SchemaId {
    return this.once(identity, place, syntax, "deferred", () => {
      checkNesting(this.compiler, place);
      const id = this.push(this.drafts[this.never], place);
      this.jobs.push(() => this.fill(id, place, fill));
      return id;
    });
  }

  /**
   * The rules at `place` that apply to `category`. Throws for a rule that does not, such as `@minLength` on a number,
   * unless that rule is `lenient`.
   */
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
    if (/imum$/.test(stray.name) && /^(?:date|number|bigint)$/.test(category)) {
      throw cannotDerive(
        place,
        `the bound ${JSON.stringify(String(stray.value))} does not fit the type \`${this.show(type)}\``,
        category === "date"
          ? 'Write a date\'s bound as an ISO string, such as "2024-01-31".'
          : "Write a number's bound as a number.",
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

  /**
   * Builds a draft with `make(rules)`, and throws if no value satisfies it. Before throwing, it tries again without the
   * rules that are `lenient`. If the draft cannot be checked as it is, `judged` returns a substitute to check, such as
   * a string with the same size limits as an array.
   */
  solve<D extends Draft>(
    place: Place,
    rules: readonly Rule[],
    make: (rules: readonly Rule[]) => D,
    judged: (draft: D) => Draft = (draft) => draft,
  ): D {
    try {
      const draft = make(rules);
      if (rules.length > 0) this.vetter.vet(judged(draft));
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

  abstract derive(type: ts.Type, place: Place): SchemaId;

  /** Derives a type that is not a union. The hint at `place` must already have been through `compiler.follow`. */
  abstract deriveArm(type: ts.Type, place: Place): SchemaId;

  /** Derives `type` from the user's registration or factories. Returns `undefined` if there are none. */
  abstract provided(type: ts.Type, place: Place): SchemaId | undefined;
}
