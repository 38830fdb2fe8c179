/** Recognises a React component or hook by its syntax alone, since resolving its types can take minutes. */
import type * as ts from "typescript";
import { forEachDescendant, type TypeScript } from "../../../transformer/compiler/compiler.js";
import { declaredName } from "../../../transformer/compiler/symbols.js";

const HOOK = /^use[A-Z]/;
const WRAPPERS = /^(?:memo|forwardRef|createElement|createContext|styled|lazy)$/;

/**
 * Returns "is a React hook" or "is a React component" if `symbol`, exported as `name`, can run only while React
 * renders. Otherwise it returns `undefined`.
 */
export function reactRoleOf(ts: TypeScript, name: string, symbol: ts.Symbol): string | undefined {
  const own = name === "default" ? (declaredName(symbol) ?? "Default") : name;
  const isHook = HOOK.test(own);
  if (!isHook && !/^[A-Z](?![A-Z_\d]{2,}$)/.test(own)) return undefined;
  const nameOf = ({ expression }: ts.CallExpression | ts.ExpressionWithTypeArguments): string =>
    /^(?!this\b)(?:.*\.)?([\w$]+)$/.exec(expression.getText())?.[1] ?? "";
  let needsReact = false;
  for (const declaration of symbol.declarations ?? []) {
    forEachDescendant(declaration, (node) => {
      if (ts.isClassLike(node)) {
        needsReact ||=
          node.heritageClauses?.[0].types.some((base) => /^(?:Pure)?Component$/.test(nameOf(base))) ?? false;
        return false;
      }
      const callee = ts.isCallExpression(node) ? nameOf(node) : "";
      const isElement = ts.isJsxOpeningLikeElement(node) || ts.isJsxFragment(node);
      needsReact ||= HOOK.test(callee) || (!isHook && (isElement || WRAPPERS.test(callee)));
      return !needsReact;
    });
  }
  return needsReact ? `is a React ${isHook ? "hook" : "component"}` : undefined;
}
