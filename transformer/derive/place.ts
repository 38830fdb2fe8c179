import type * as ts from "typescript";
import { CompileError, type Location } from "../compiler.js";
import type { Hint } from "./hints.js";
import type { Rule } from "./rules.js";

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
}

export function topPlace(step: string, details: Partial<Place> = {}): Place {
  return { parent: undefined, step, depth: 0, rules: [], ...details };
}

export function inside(parent: Place, step: string, details: Partial<Place> = {}): Place {
  return { parent, step, depth: parent.depth + 1, rules: [], ...details };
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
  return new CompileError(`Cannot derive \`${pathOf(place)}\`: ${reason}.\n  ${wayOut}`, location);
}
