import type * as ts from "typescript";
import { CompileError, type Location } from "../../compiler/compiler.js";
import type { Hint } from "../syntax/hints.js";
import type { Rule } from "../syntax/rules.js";

/** Where in a parameter a type is met, and what the syntax there adds to it. */
export interface Place {
  readonly parent: Place | undefined;
  /** Such as `.customer` or `[]`. At the top it is the parameter's name. */
  readonly step: string;
  readonly depth: number;
  /** The type whose member this is. */
  readonly owner?: ts.Type | undefined;
  readonly hint?: Hint | undefined;
  readonly rules: readonly Rule[];
  /** An `undefined` that comes from a `?` is no value of its own. */
  readonly optional?: boolean | undefined;
  /** One more way out, for an error here or further in. */
  readonly advice?: string | undefined;
  /** What holds here and further in. */
  readonly setting: Setting;
}

export interface Setting {
  /** A package's type around it can do without it, whatever the error here is. */
  readonly isTolerated?: boolean;
  /** It lies in a marked type, which does without none of its own members. */
  readonly isStrict?: boolean;
  /** Not even a class of plain data derives without a mark, since another method's result is the better value. */
  readonly needsMarks?: boolean;
  /** It lies in a DTO, whose validation also covers the classes that it holds. */
  readonly isInDto?: boolean;
  /** The class that `fromClass` or `fromSchema` was given, which gets its fields whatever else it has. */
  readonly filling?: { symbol: ts.Symbol; keepsInitialValues: boolean };
  /** The nearest member around it is a package's. */
  readonly isForeign?: boolean;
  /** It is part of the static type of a schema, which has the last word on it. */
  readonly isSchemaInput?: boolean;
  /** It is derived only to be compared, so no value of it is marked as a target of refs. */
  readonly hasNoTargets?: boolean;
  /** The class whose constructor's arguments these are, under `fromClass`. */
  readonly making?: ts.Symbol;
  /** The methods of the `Calls` whose arguments these are. */
  readonly calls?: { key: string; methods: readonly ts.Symbol[] } | undefined;
}

export function withSetting(place: Place, setting: Setting): Place {
  return { ...place, setting: { ...place.setting, ...setting } };
}

type Details = Partial<Pick<Place, "owner" | "hint" | "rules" | "optional" | "advice" | "setting">>;

/** Gives places one shape, which the engine reads and copies fastest. */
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

/** The same place, once its hint has been followed past `tags`. */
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

/** The type is sound, but only a strategy of the user's could make its values. Any other error is a mistake in it. */
export class NeedsStrategy extends CompileError {}

export function needsStrategy(place: Place, reason: string, wayOut: string): NeedsStrategy {
  return new NeedsStrategy(cannotDerive(place, reason, wayOut).message);
}
