import type * as ts from "typescript";
import type { Compiler } from "../compiler.js";
import { instancesOf, partsOf } from "./instantiate.js";

/** A user's own way to make a type: a `register` call, or a marked factory. */
export interface Provider {
  /** In terms of `parameters`, if it is generic. */
  type: ts.Type;
  parameters: readonly ts.Type[];
  via: { key: string } | { factory: ts.SignatureDeclaration; named: ts.NamedDeclaration; name: string };
}

/** What the files in reach of a call say about how types are made. */
export interface Canon {
  /** The nearest first. */
  providers: readonly Provider[];
  isMarked(declaration: ts.Declaration): boolean;
}

/** The types that `provider`'s parameters stand for if it makes `type`. */
export function match(compiler: Compiler, provider: Provider, type: ts.Type): ts.Type[] | undefined {
  if (provider.parameters.length === 0) {
    const [own, others] = [partsOf(provider.type), partsOf(type)];
    return own.length === others.length && own.every((part) => others.includes(part)) ? [] : undefined;
  }
  const [pattern] = instancesOf(compiler, provider.type);
  const instance = pattern && instancesOf(compiler, type).find(({ generic }) => generic === pattern.generic);
  if (
    !instance ||
    pattern.args.some((arg, at) => !provider.parameters.includes(arg) && arg !== instance.args[at])
  )
    return undefined;
  return provider.parameters.map(
    (parameter) => instance.args[pattern.args.indexOf(parameter)] ?? compiler.checker.getUnknownType(),
  );
}
