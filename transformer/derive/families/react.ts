/**
 * Derives React elements. The checker sees an element as a plain object, but React would refuse to
 * render such an object.
 */
import type * as ts from "typescript";
import { Link } from "../drafts/link.js";
import type { SchemaId } from "../../../runtime/schema.js";
import { needsStrategy, type Place } from "../drafts/place.js";
import type { Deriver } from "../drafts/deriver.js";

const TAGS = ["span", "b"];

function isReacts(symbol: ts.Symbol | undefined, names: RegExp): boolean {
  return (
    symbol !== undefined &&
    names.test(symbol.name) &&
    symbol.declarations?.[0]?.getSourceFile().fileName.includes("/@types/react/") === true
  );
}

const isElement = ({ symbol }: ts.Type): boolean => isReacts(symbol, /^(?:ReactElement|Element)$/);

/**
 * Derives a React element as a simple tag around text, such as `<span>abc</span>`. Throws if the type requires specific
 * props, and returns `undefined` if it is not an element type.
 */
export function deriveElement(deriver: Deriver, type: ts.Type, place: Place): SchemaId | undefined {
  if (!isElement(type)) return undefined;
  const { ts, checker } = deriver.compiler;
  const [props] = checker.getTypeArguments(type as ts.TypeReference);
  if (props && !(props.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown)))
    throw needsStrategy(
      place,
      `\`${deriver.show(type)}\` is an element of one kind`,
      "Give it a strategy with `register`.",
    );
  const tag = deriver.anyOf(
    TAGS.map((name) => deriver.constant(name, place)),
    place,
  );
  const args = deriver.add(
    { kind: "tuple", items: [tag, deriver.constant(null, place), deriver.add({ kind: "string" }, place)] },
    place,
  );
  return deriver.add(
    { kind: "made", name: "createElement", maker: new Link("createElement", "react"), isClass: false, args },
    place,
  );
}

/**
 * Whether `member` is a portal or a promise in a `ReactNode` union. Those are left out, since they need more than a
 * plain value or do not work in every renderer.
 */
export function isUnrenderable(member: ts.Type, members: readonly ts.Type[]): boolean {
  const isNode = members.some(({ symbol }) => isReacts(symbol, /^ReactPortal$/));
  return isNode && /^(?:ReactPortal|Promise)$/.test(member.symbol?.name ?? "");
}
