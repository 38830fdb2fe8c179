/**
 * Adapts the settings of a project that uses a newer TypeScript than ours, which would drop any that it does not know.
 */
import MagicString from "magic-string";
import type * as ts from "typescript";
import { memo } from "../../compiler/compiler.js";
import { loadToolchain } from "../typescript.js";

/** TypeScript 7 options that affect only the build and not types, so they need no warning. */
const HARMLESS = /^(?:checkers|builders|singleThreaded|quiet|pprofDir|deduplicatePackages)$/;

function isKnown(option: string, value: unknown): boolean {
  return loadToolchain().ts.convertCompilerOptionsFromJson({ [option]: value }, "").errors.length === 0;
}

const nearest = new Map<string, string>();

/** Maps an option's value to the nearest one that our compiler knows. For example, `es2031` becomes `esnext`. */
export function nearestValue(option: string, value: string): string {
  return memo(nearest, `${option} ${value}`, () => {
    const next = value.replace(/^(es|node)\d+/i, "$1next");
    const guesses = [value, next, next.replace(/\..*/, "")];
    return guesses.find((guess) => isKnown(option, option === "lib" ? [guess] : guess)) ?? value;
  });
}

/**
 * Returns a tsconfig's text with each value that is too new replaced by the nearest one that our compiler knows.
 * Settings that have no replacement are added to `unknown`.
 */
export function withKnownSettings(file: string, text: string, unknown: Set<string>): string {
  const { ts } = loadToolchain();
  const fieldsOf = (node: ts.Node | undefined): ts.PropertyAssignment[] =>
    node && ts.isObjectLiteralExpression(node) ? node.properties.filter(ts.isPropertyAssignment) : [];
  const nameOf = ({ name }: ts.PropertyAssignment): string => (name as ts.StringLiteral).text;
  const source = ts.parseJsonText(file, text);
  const options = fieldsOf(source.statements[0]?.expression).find((one) => nameOf(one) === "compilerOptions");
  const edited = new MagicString(text);
  for (const field of fieldsOf(options?.initializer)) {
    const [option, { initializer }] = [nameOf(field), field];
    if (!isKnown(option, null) && !HARMLESS.test(option) && /^\w+$/.test(option)) unknown.add(option);
    if (!/^(?:lib|target|module|moduleResolution)$/.test(option)) continue;
    for (const node of ts.isArrayLiteralExpression(initializer) ? initializer.elements : [initializer]) {
      if (!ts.isStringLiteral(node)) continue;
      const value = nearestValue(option, node.text);
      if (value !== node.text) edited.overwrite(node.getStart(source), node.end, JSON.stringify(value));
      if (!isKnown(option, option === "lib" ? [value] : value)) unknown.add(`${option}: ${value}`);
    }
  }
  return edited.toString();
}
