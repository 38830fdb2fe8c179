import type * as ts from "typescript";
import { isInstalled } from "../../../compiler/compiler.js";
import { nearest } from "../../../compiler/spelling.js";
import type { Deriver } from "../../drafts/deriver.js";
import { pathOf, type Place } from "../../drafts/place.js";

/**
 * Warns of a probable typo in an intersection: `Expense & { cnets: Int<0, 9> }` adds a field instead of
 * narrowing `cents`.
 */
export function warnOfMisspeltKeys(deriver: Deriver, parts: readonly ts.Type[], place: Place): void {
  const { compiler } = deriver;
  const { ts, checker } = compiler;
  const isLiteral = (node: ts.Node): boolean =>
    ts.isTypeLiteralNode(node) && !isInstalled(node.getSourceFile());
  for (const part of parts.slice(1).filter(({ symbol }) => symbol?.declarations?.some(isLiteral))) {
    const others = parts.filter((other) => other !== part).flatMap((other) => other.getProperties());
    for (const field of part
      .getProperties()
      .filter(({ name }) => !others.some((other) => other.name === name))) {
      const own = checker.getNonNullableType(checker.getTypeOfSymbol(field));
      // A new field with the same type as the similarly named one, such as `address2` beside `address1`, is not a typo.
      const wouldNarrow = (other: ts.Symbol): boolean => {
        const type = checker.getNonNullableType(checker.getTypeOfSymbol(other));
        const isRelated = checker.isTypeAssignableTo(own, type) || checker.isTypeAssignableTo(type, own);
        return !part.getProperty(other.name) && own !== type && isRelated;
      };
      const meant = others.find((other) => nearest(field.name, [other.name], 3) && wouldNarrow(other));
      if (meant)
        deriver.warnings.add(
          `The type of \`${pathOf(place)}\` adds a field \`${field.name}\`, and narrows nothing by that name. Did you mean \`${meant.name}\`?`,
        );
    }
  }
}
