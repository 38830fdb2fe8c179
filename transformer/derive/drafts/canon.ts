import type * as ts from "typescript";
import type { Edition } from "../../../runtime/editions.js";
import type { Compiler } from "../../compiler/compiler.js";
import { instancesOf, membersOf, partsOf } from "../../compiler/instantiate.js";
import { instantiate } from "../../compiler/internals.js";
import { Link } from "./link.js";

/** A user's own way to make a type: a `register` call, or a marked factory. */
export interface Provider {
  /** The type that it makes. If the provider is generic, this mentions the type parameters in `parameters`. */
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

/**
 * The registrations, marks and settings that apply to one call of arbitype, such as a `forAll`. They are collected from
 * the files that the call reaches.
 */
export interface Canon {
  /** The providers, with those nearest to the call first. */
  providers: readonly Provider[];
  /** The type arguments of each `registerFields` call, in the same order as `providers`: nearest first. */
  fields?: readonly (readonly ts.TypeNode[])[];
  /** The types that some `Ref` points at. They are known only after the call's types have been derived once. */
  targets?: readonly RefTarget[];
  edition: Edition;
  /**
   * True for code that was not written for arbitype, as under `arbitype compare`. A mark then does not turn on
   * `Setting.isStrict`, and an `Iterable` may be generated as a generator that can be read only once.
   */
  isUnprepared?: boolean | undefined;
  isMarked(declaration: ts.Declaration): boolean;
  markedClasses(): ts.ClassLikeDeclaration[];
  /** Whether the file that contains the call can refer to the linked value, directly or through an import. */
  reaches(link: Link): boolean;
  /** Whether the file that contains the call can import the package `name`. */
  canImport(name: string): boolean;
}

/** Maps each type parameter of a provider to its type argument, or to `undefined` until that has been inferred. */
type Bindings = Map<ts.Type, ts.Type | undefined>;

/**
 * Whether `type` is an instantiation of `pattern`. The inferred type arguments are recorded in `bound`. Comparing alias
 * names is not enough, since the checker forgets the name `List` after `type Ids = List<Id>`.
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

/** The type arguments with which `provider` makes `type`, or `undefined` if it cannot make `type`. */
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
