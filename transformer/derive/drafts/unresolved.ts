/** Reports an error for types that the checker could not resolve, which it treats as `any`. */
import type * as ts from "typescript";
import type { Compiler } from "../../compiler/compiler.js";
import { intrinsicNameOf } from "../../compiler/internals.js";
import { componentIn } from "../syntax/component-files.js";
import type { Hint } from "../syntax/hints.js";
import type { SyntaxReader } from "../syntax/hints.js";
import { partHints } from "../syntax/scopes.js";
import { cannotDerive, type Place } from "./place.js";

export function refuseComponent(compiler: Compiler, node: ts.TypeNode | undefined, place: Place): void {
  const component = node && componentIn(compiler, node);
  if (component === undefined) return;
  throw cannotDerive(
    place,
    `its type comes from ${component}, which TypeScript cannot read`,
    "Move the type to a `.ts` file, and import it there and here.",
  );
}

/** Throws if the checker could not resolve `type`. `written` is the type's syntax before any alias was followed. */
export function refuseUnresolved(
  compiler: SyntaxReader,
  type: ts.Type,
  place: Place,
  written: Hint | undefined,
): void {
  const { ts, checker } = compiler;
  refuseComponent(compiler, written?.node, place);
  if (!(type.flags & ts.TypeFlags.Any) || intrinsicNameOf(type) === "any") return;
  const nodes = partHints(compiler, place.hint ?? written).map(({ node }) => node);
  const node = nodes.find((one) => checker.getTypeFromTypeNode(one).flags & ts.TypeFlags.Any);
  throw cannotDerive(
    place,
    `${node ? `\`${node.getText()}\`` : "its type"} cannot be resolved`,
    "Check its name, its type arguments and its import, and that tsconfig.json covers the file that declares it. A type from JavaScript needs `allowJs`.",
  );
}
