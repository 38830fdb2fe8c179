import type * as ts from "typescript";
import { CompileError, type Location } from "../../compiler/compiler.js";
import type { Hint } from "../syntax/hints.js";
import type { Rule } from "../syntax/rules.js";

/** The position of a type within a parameter, such as `order.customer`, with the syntax and rules that apply there. */
export interface Place {
  readonly parent: Place | undefined;
  /** The last segment of the path, such as `.customer` or `[]`. At the top it is the parameter's name. */
  readonly step: string;
  readonly depth: number;
  /** The type whose member this is. */
  readonly owner?: ts.Type | undefined;
  readonly hint?: Hint | undefined;
  readonly rules: readonly Rule[];
  /** True for an optional member. The `undefined` that its `?` adds to the type is not generated as a value. */
  readonly optional?: boolean | undefined;
  /** An extra suggestion, appended to any error at this place or below it. */
  readonly advice?: string | undefined;
  /** The settings for this place, which the places below it inherit. */
  readonly setting: Setting;
}

export interface Setting {
  /**
   * True inside a part that is left out if deriving it fails for any reason, such as an optional field in a package.
   */
  readonly isTolerated?: boolean;
  /**
   * True inside a type marked `@derive`. An optional field or a union's arm that the user wrote is then an error if it
   * cannot be derived. Elsewhere it may just be left out.
   */
  readonly isStrict?: boolean;
  /**
   * If true, an unmarked class is not derived even if it only has public fields. This is set for an argument in `Calls`
   * that another method can return, since that method's result is a better value.
   */
  readonly needsMarks?: boolean;
  /**
   * True inside a DTO, a class with class-validator decorators. Validating it also validates the classes nested in it.
   */
  readonly isInDto?: boolean;
  /**
   * The class passed to `fromClass` or `fromSchema`, if its instances are made with no arguments and then have their
   * fields assigned. This applies even to a class that would otherwise need a mark.
   */
  readonly filling?: { symbol: ts.Symbol; keepsInitialValues: boolean };
  /** True if the nearest enclosing field is declared in a package. */
  readonly isForeign?: boolean;
  /**
   * True inside the TypeScript type of a Standard Schema's values. That Standard Schema validates the whole value, so
   * `registerFields` and any other Standard Schemas are ignored here.
   */
  readonly isSchemaInput?: boolean;
  /** True if no `Ref` may point at these values, since the type is derived only to compare it with a narrower one. */
  readonly hasNoTargets?: boolean;
  /** The class passed to `fromClass`, while its constructor's arguments are derived. */
  readonly making?: ts.Symbol;
  /** The methods of the enclosing `Calls`, while their arguments are derived. */
  readonly calls?: { key: string; methods: readonly ts.Symbol[] } | undefined;
}

export function withSetting(place: Place, setting: Setting): Place {
  return { ...place, setting: { ...place.setting, ...setting } };
}

type Details = Partial<Pick<Place, "owner" | "hint" | "rules" | "optional" | "advice" | "setting">>;

/** Creates places with the same fields in the same order, which the JavaScript engine reads and copies fastest. */
function placeOf(
  parent: Place | undefined,
  step: string,
  { owner, hint, rules = [], optional, advice = parent?.advice, setting = parent?.setting ?? {} }: Details,
): Place {
  return {
    parent,
    step,
    depth: parent ? parent.depth + 1 : 0,
    owner,
    hint,
    rules,
    optional,
    advice,
    setting,
  };
}

export function topPlace(step: string, details: Details = {}): Place {
  return placeOf(undefined, step, details);
}

export function inside(parent: Place, step: string, details: Details = {}): Place {
  return placeOf(parent, step, details);
}

/**
 * Returns `place` with the result of `compiler.follow` applied: `hint` replaces its hint, and `tags` join its rules.
 */
export function withSyntax(place: Place, hint: Hint | undefined, tags: readonly Rule[]): Place {
  if (hint === place.hint && tags.length === 0) return place;
  const { owner, rules, optional, advice, setting } = place;
  return placeOf(place.parent, place.step, {
    owner,
    hint,
    rules: rules.concat(tags),
    optional,
    advice,
    setting,
  });
}

export function pathOf(place: Place): string {
  const steps: string[] = [];
  for (let at: Place | undefined = place; at; at = at.parent) steps.unshift(at.step);
  return (steps.length > 14 ? [...steps.slice(0, 6), "(...)", ...steps.slice(-4)] : steps).join("");
}

export function keyStep(key: string): string {
  return /^[A-Za-z_$][\w$]*$/.test(key) ? `.${key}` : `[${JSON.stringify(key)}]`;
}

export function cannotDerive(
  place: Place,
  reason: string,
  wayOut: string,
  location?: Location,
): CompileError {
  return new CompileError(
    `Cannot derive \`${pathOf(place)}\`: ${reason}.\n  ${wayOut}${place.advice ? ` ${place.advice}` : ""}`,
    location,
  );
}

/**
 * Thrown for a valid type whose values only a user's strategy could make. Any other error means a mistake in the type.
 */
export class NeedsStrategy extends CompileError {}

export function needsStrategy(place: Place, reason: string, wayOut: string): NeedsStrategy {
  return new NeedsStrategy(cannotDerive(place, reason, wayOut).message);
}
