import type { Node, Span } from "../../choices/span.js";
import type { BaseStrategy } from "../../choices/strategy.js";
import { ABSENT, Constant } from "../../strategies/basic/constant.js";
import { Product, Struct } from "../../strategies/basic/product.js";
import { Union } from "../../strategies/basic/union.js";
import { List } from "../../strategies/collections/list.js";
import { printKey } from "../../values/print.js";
import type { Case } from "../case.js";

/** A part of a case that a path can name, such as `order.lines[0].price`. */
export interface Part {
  readonly node: Node;
  readonly span: Span;
  readonly strategy: BaseStrategy<unknown>;
  readonly path: string;
  /** The name of the input that it is part of. */
  readonly input: string;
  readonly isField: boolean;
  /** Turns a type for this part into one to intersect with the whole input, if possible: `Int` to `{ id: Int }`. */
  readonly within: ((type: string) => string) | undefined;
}

/** The parameters and draws of a case. */
export function inputsOf(tried: Case): Part[] {
  const root: Node = { span: tried.span, parent: undefined, position: 0, order: 0 };
  return tried.inputs().map(({ name, strategy, span, parameter }, position) => ({
    node: { span, parent: root, position, order: 0 },
    span,
    strategy,
    path: name,
    input: name,
    isField: false,
    within:
      parameter !== undefined && tried.property.generated.includes(parameter) ? (type) => type : undefined,
  }));
}

function constantsOf({ strategy }: Span): unknown[] {
  return strategy instanceof Union
    ? strategy.arms.flatMap((arm) => (arm instanceof Constant ? [arm.value] : []))
    : [];
}

/** Turns a type for the child at `position` into one for `span`, such as `T` into `T[]`. Keeps `?` and `| null`. */
function wrapperAt(span: Span, position: number): Part["within"] {
  const { strategy, children } = span;
  if (strategy instanceof List)
    return (type) => (type.endsWith("null") || type.endsWith("undefined") ? `(${type})[]` : `${type}[]`);
  if (strategy instanceof Struct) {
    const mark = constantsOf(children[position]).includes(ABSENT) ? "?" : "";
    return (type) => `{ ${printKey(strategy.keys[position])}${mark}: ${type} }`;
  }
  if (strategy instanceof Product && strategy.step(position) === `[${position}]`)
    return (type) => `{ ${position}: ${type} }`;
  if (!(strategy instanceof Union)) return undefined;
  const empty = constantsOf(span).filter(
    (value) => value === ABSENT || value === null || value === undefined,
  );
  const kept = empty.filter((value) => value !== ABSENT).map(String);
  return empty.length === strategy.arms.length - 1 ? (type) => [type, ...kept].join(" | ") : undefined;
}

/** The children of `part`. Unless `keepsArms` is set, an arm is replaced by its children, as it adds no path step. */
export function partsOf(part: Part, keepsArms = false): Part[] {
  const { strategy, children, choice } = part.span;
  return children.flatMap((span, position): Part[] => {
    const step =
      strategy instanceof Product
        ? strategy.step(position)
        : strategy instanceof List
          ? `[${position}]`
          : strategy instanceof Union
            ? ""
            : undefined;
    if (step === undefined) return [];
    const [outer, wrap] = [part.within, wrapperAt(part.span, position)];
    const inner: Part = {
      node: { span, parent: part.node, position, order: 0 },
      span,
      strategy:
        strategy.parts()[strategy instanceof Product ? position : ((choice as number | undefined) ?? 0)],
      path: part.path + step,
      input: part.input,
      isField: strategy instanceof Struct,
      within: outer && wrap && ((type) => outer(wrap(type))),
    };
    return step === "" && !keepsArms ? partsOf(inner) : [inner];
  });
}

/** Returns `[part]`, or if `part` contains one of `paths`, the largest parts inside it that contain none. */
export function partsApartFrom(part: Part, paths: readonly string[]): Part[] {
  const holds = (path: string): boolean =>
    path.startsWith(part.path) && /^(?:[.[(]|$)/.test(path.slice(part.path.length));
  return paths.some(holds) ? partsOf(part).flatMap((inner) => partsApartFrom(inner, paths)) : [part];
}
