import type * as ts from "typescript";
import type { Edition } from "../../../runtime/editions.js";
import type { Compiler } from "../../compiler/compiler.js";
import { instancesOf, membersOf, partsOf } from "../../compiler/instantiate.js";
import { instantiate } from "../../compiler/internals.js";
import { Link } from "./link.js";

/** A user's own way to make a type: a `register` call, or a marked factory. */
export interface Provider {
  /** In terms of `parameters`, if it is generic. */
  type: ts.Type;
  parameters: readonly ts.Type[];
  via:
    | { key: string }
    | { factory: ts.SignatureDeclaration; named: ts.NamedDeclaration; name: string; mayFail: boolean };
}

/** What a `Ref` points at: the `key` of a value of `type`. */
export interface RefTarget {
  name: string;
  type: ts.Type;
  key: string | string[];
}

/** What the files in reach of a call say about how types are made. */
export interface Canon {
  /** The nearest first. */
  providers: readonly Provider[];
  /** The type arguments of each `registerFields`, the nearest first. */
  fields?: readonly (readonly ts.TypeNode[])[];
  /** The types whose values are marked as targets. They are known only once the call's types have been derived. */
  targets?: readonly RefTarget[];
  edition: Edition;
  /** The code was not written to be tested. No type is strict, and an `Iterable` may be one that is walked only once. */
  isUnprepared?: boolean | undefined;
  isMarked(declaration: ts.Declaration): boolean;
  markedClasses(): ts.ClassLikeDeclaration[];
  /** Whether the file with the call can name the value. */
  reaches(link: Link): boolean;
  /** Whether that file can import the package. */
  canImport(name: string): boolean;
}

/** What each of a provider's type parameters stands for, once that is known. */
type Bindings = Map<ts.Type, ts.Type | undefined>;

/**
 * Whether `type` is `pattern` with some types put for its parameters, which are then in `bound`. An alias's name is
 * not enough to go by: the checker forgets it after `type Ids = List<Id>`.
 */
function unify(compiler: Compiler, pattern: ts.Type, type: ts.Type, bound: Bindings): boolean {
  if (bound.has(pattern)) return bound.set(pattern, bound.get(pattern) ?? type).get(pattern) === type;
  if (pattern === type) return true;
  const instances = instancesOf(compiler, type);
  for (const { generic, args } of instancesOf(compiler, pattern)) {
    const instance = instances.find((one) => one.generic === generic);
    if (instance) return args.every((arg, at) => unify(compiler, arg, instance.args[at], bound));
  }
  if (!pattern.isUnionOrIntersection() || pattern.types.some((part) => bound.has(part))) return false;
  const others = pattern.isUnion() ? membersOf(type) : partsOf(type);
  return others.length === pattern.types.length && unifyEach(compiler, pattern.types, others, bound);
}

function unifyEach(
  compiler: Compiler,
  patterns: readonly ts.Type[],
  types: readonly ts.Type[],
  bound: Bindings,
): boolean {
  return patterns.every((pattern) => types.some((type) => unify(compiler, pattern, type, bound)));
}

function argumentsIf(
  compiler: Compiler,
  { parameters }: Provider,
  fits: (bound: Bindings) => boolean,
): ts.Type[] | undefined {
  const { checker } = compiler;
  const bound: Bindings = new Map(parameters.map((parameter) => [parameter, undefined]));
  if (!fits(bound)) return undefined;
  const constraints = parameters.map(
    (one) => checker.getBaseConstraintOfType(one) ?? checker.getUnknownType(),
  );
  const args = parameters.map((parameter, at) => bound.get(parameter) ?? constraints[at]);
  const isAllowed = (arg: ts.Type, at: number): boolean =>
    checker.isTypeAssignableTo(arg, instantiate(compiler, constraints[at], parameters, args));
  return args.every(isAllowed) ? args : undefined;
}

/** The types that `provider`'s parameters stand for if it makes `type`. */
export function match(compiler: Compiler, provider: Provider, type: ts.Type): ts.Type[] | undefined {
  return argumentsIf(compiler, provider, (bound) => unify(compiler, provider.type, type, bound));
}

/** The union that `provider` makes, if all of its members are among `members`. */
export function unionAmong(
  compiler: Compiler,
  provider: Provider,
  members: readonly ts.Type[],
): ts.UnionType | undefined {
  const { type, parameters } = provider;
  if (!type.isUnion() || type.types.some((member) => parameters.includes(member))) return undefined;
  const args = argumentsIf(compiler, provider, (bound) => unifyEach(compiler, type.types, members, bound));
  const union = args && instantiate(compiler, type, parameters, args);
  return union?.isUnion() && union.types.every((member) => members.includes(member)) ? union : undefined;
}
