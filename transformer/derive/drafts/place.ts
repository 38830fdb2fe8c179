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
  /** True inside a part that is left out on any error, such as an optional member of a package's type. */
  readonly isTolerated?: boolean;
  /**
   * True inside a type marked `@derive`. The user's own members that cannot be derived are then errors,
   * and are not left out.
   */
  readonly isStrict?: boolean;
  /**
   * If true, even a plain-data class needs a mark. Set for an argument in `Calls`, where another
   * method's result is a better value.
   */
  readonly needsMarks?: boolean;
  /** True inside a DTO, whose validation also covers the classes nested in it. */
  readonly isInDto?: boolean;
  /**
   * The class passed to `fromClass` or `fromSchema`. Its fields are assigned directly, even if it is not plain data.
   */
  readonly filling?: { symbol: ts.Symbol; keepsInitialValues: boolean };
  /** True if the nearest enclosing field is declared in a package. */
  readonly isForeign?: boolean;
  /**
   * True inside the static type of a Standard Schema. That schema validates the value, so other schema rules and
   * `registerFields` are ignored.
   */
  readonly isSchemaInput?: boolean;
  /** True if the type is derived only for a comparison, so its values are not marked as targets of refs. */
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
 * Returns `place` with its hint replaced by the followed `hint`, and with the `tags` found on the way
 * added to its rules.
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
