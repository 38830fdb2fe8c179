/** Derives the platform's built-in types, such as `Date` and `Map`, and arbitype's own, such as `Clock`. */
import type * as ts from "typescript";
import type { SchemaId } from "../../../runtime/schema.js";
import { memo, type Compiler } from "../../compiler/compiler.js";
import { basesOf, intersect, partsOf } from "../../compiler/instantiate.js";
import { ownName } from "../../compiler/package-root.js";
import type { Deriver } from "../drafts/deriver.js";
import type { Draft } from "../drafts/link.js";
import { cannotDerive, inside, type Place } from "../drafts/place.js";
import type { SyntaxReader } from "../syntax/hints.js";
import { argumentHint } from "../syntax/items.js";
import { has, timesFrom, type Category } from "../syntax/rules.js";
import { anything } from "./anything.js";
import { arrayOf, sizeOf } from "./arrays.js";

const whole = (min: number, max: number): Draft => ({ kind: "number", step: 1, min, max });
const BYTE = whole(0, 255);

const ITEMS: Record<string, Draft> = {
  Int8Array: whole(-128, 127),
  Uint8Array: BYTE,
  Uint8ClampedArray: BYTE,
  Int16Array: whole(-32768, 32767),
  Uint16Array: whole(0, 65535),
  Int32Array: whole(-(2 ** 31), 2 ** 31 - 1),
  Uint32Array: whole(0, 2 ** 32 - 1),
  Float32Array: { kind: "number", bits: 32, nonFinite: true },
  Float64Array: { kind: "number", nonFinite: true },
  BigInt64Array: { kind: "bigint", min: -(2n ** 63n), max: 2n ** 63n - 1n },
  BigUint64Array: { kind: "bigint", min: 0n, max: 2n ** 64n - 1n },
};

const names = (text: string): string[] => text.split(" ");
const stand = (name: string, text: string): [string, string][] => names(text).map((other) => [other, name]);

/** Maps a type's name to the built-in that is generated for it, such as `ReadonlyMap` to `Map`. */
const STAND_INS = new Map([
  ...[
    ...names(
      "Date RegExp URL URLSearchParams Map Set WeakMap WeakSet WeakRef Promise Generator AsyncGenerator Buffer ArrayBuffer SharedArrayBuffer DataView AbortSignal Blob File Headers FormData Request Response ReadableStream",
    ),
    ...Object.keys(ITEMS),
  ].map((name): [string, string] => [name, name]),
  ...names(
    "Error TypeError RangeError SyntaxError ReferenceError EvalError URIError Object Function String Number Boolean BigInt Symbol",
  ).map((name): [string, string] => [name, name]),
  ...stand("Array", "Array ReadonlyArray ArrayLike ConcatArray Iterable"),
  ...stand("Generator", "Iterator IterableIterator IteratorObject"),
  ...stand("AsyncGenerator", "AsyncIterable AsyncIterator AsyncIterableIterator AsyncIteratorObject"),
  ...stand("Map", "ReadonlyMap"),
  ...stand("Set", "ReadonlySet"),
  ...stand("Promise", "PromiseLike"),
  ...stand("Uint8Array", "ArrayBufferView"),
  ...stand("Function", "CallableFunction"),
]);
const TEMPORAL = names(
  "Instant ZonedDateTime PlainDateTime PlainDate PlainTime PlainYearMonth PlainMonthDay Duration",
);

function nameOf({ ts, checker, program }: Compiler, type: ts.Type): string | undefined {
  if (checker.isTupleType(type)) return "Array";
  const { symbol } = type;
  const declaration = symbol?.declarations?.[0];
  if (declaration === undefined || !(symbol.flags & (ts.SymbolFlags.Interface | ts.SymbolFlags.Class)))
    return undefined;
  // Skip the type of the class itself, as in `typeof Duration`. Only instances are built-ins.
  if ((type as ts.ObjectType).objectFlags & ts.ObjectFlags.Anonymous) return undefined;
  const own = ownName(symbol);
  if (own) return /^(?:Duration|Index|Scheduler|Clock)$/.test(own) ? own : undefined;
  const file = declaration.getSourceFile();
  const namespace = ts.isModuleBlock(declaration.parent) ? declaration.parent.parent.name.text : undefined;
  if (namespace === "Temporal" && file.isDeclarationFile && TEMPORAL.includes(symbol.name))
    return `Temporal.${symbol.name}`;
  // Skip types in a namespace: `Network.Headers` is not the global `Headers`. `declare module` and `declare global`
  // blocks do not count as namespaces.
  const { parent } = declaration;
  if (ts.isModuleBlock(parent) && parent.parent.flags & ts.NodeFlags.Namespace && namespace !== "NodeJS")
    return undefined;
  const isPlatform =
    program.isSourceFileDefaultLibrary(file) || /\/(?:@types\/node|undici-types)\//.test(file.fileName);
  return isPlatform ? STAND_INS.get(symbol.name) : undefined;
}

interface Builtin {
  name: string;
  type: ts.Type;
}

const builtins = new WeakMap<ts.Type, Builtin | undefined>();

/** The built-in that `type` is, or that its interface extends. */
export function builtinOf(compiler: Compiler, type: ts.Type): Builtin | undefined {
  return memo(builtins, type, () => {
    const name = nameOf(compiler, type);
    if (name) return { name, type };
    return basesOf(compiler, type)
      .map((base) => builtinOf(compiler, base))
      .find(Boolean);
  });
}

function categoryOf(name: string): Category {
  if (name === "Array" || name in ITEMS) return "array";
  if (name === "Date") return "date";
  return /^(?:Map|Set|Buffer|ArrayBuffer|DataView|Generator|AsyncGenerator|ReadableStream)$/.test(name)
    ? "collection"
    : "other";
}

export function objectCategory(compiler: SyntaxReader, type: ts.Type): Category {
  const builtin = partsOf(type)
    .map((part) => builtinOf(compiler, part))
    .find(Boolean);
  return builtin
    ? categoryOf(builtin.name)
    : compiler.checker.getIndexInfosOfType(type).length > 0
      ? "record"
      : "other";
}

/**
 * Derives the built-in `name`. `types` holds each use of it in an intersection, such as both parts of
 * `Set<A> & Set<B>`.
 */
export function deriveBuiltin(
  deriver: Deriver,
  name: string,
  types: readonly ts.Type[],
  place: Place,
): Draft {
  const [type] = types;
  const { compiler } = deriver;
  const { checker } = compiler;
  const rules = deriver.rulesFor(place, categoryOf(name), type);
  const argument = (position: number, step: string): SchemaId =>
    deriver.derive(
      intersect(
        compiler,
        types.map((one) => checker.getTypeArguments(one as ts.TypeReference)[position]),
      ),
      inside(place, step, { owner: type, hint: argumentHint(compiler, place.hint, position) }),
    );
  const keyed =
    categoryOf(name) === "collection" &&
    rules.find((rule) => rule.name === "uniqueItems" && typeof rule.value === "string");
  if (keyed)
    throw cannotDerive(
      place,
      "`Unique` takes a key only for an array",
      "Use an array, and make the collection from it.",
    );
  const builtin = (...of: SchemaId[]): Draft => ({
    kind: "builtin",
    name,
    of,
    ...sizeOf(deriver, place, rules),
  });
  if (name in ITEMS)
    return {
      kind: "builtin",
      name,
      of: [deriver.add(arrayOf(deriver, deriver.add(ITEMS[name], place), place, rules), place)],
    };
  switch (name) {
    case "Array": {
      const item = argument(0, "[]");
      const list = arrayOf(
        deriver,
        item,
        place,
        rules,
        checker.getTypeArguments(type as ts.TypeReference)[0],
      );
      if (type.symbol?.name !== "Iterable" || !deriver.canon.isUnprepared) return list;
      const oneShot: Draft = {
        kind: "builtin",
        name: "Generator",
        of: [item],
        ...sizeOf(deriver, place, rules),
      };
      return { kind: "union", arms: [list, oneShot].map((draft) => deriver.add(draft, place)) };
    }
    case "ReadableStream": {
      // A stream whose chunk type is `any`, such as a response body, is given `Uint8Array` chunks.
      const [chunk] = checker.getTypeArguments(type as ts.TypeReference);
      if (!(chunk.flags & compiler.ts.TypeFlags.Any)) return builtin(argument(0, "[]"));
      const bytes = deriver.add({ kind: "array", item: deriver.add(BYTE, place) }, place);
      return builtin(deriver.add({ kind: "builtin", name: "Uint8Array", of: [bytes] }, place));
    }
    case "Map":
      return builtin(argument(0, ".keys()"), argument(1, ".values()"));
    case "Set":
    case "Generator":
    case "AsyncGenerator":
      return builtin(argument(0, "[]"));
    case "Promise": {
      const result = argument(0, ".then()");
      return result === deriver.never ? builtin() : builtin(result);
    }
    case "Date":
      return deriver.solve(place, rules, (some) => ({
        kind: "builtin",
        name: has(rules, "mayBeInvalid") ? "AnyDate" : name,
        of: [],
        ...timesFrom(some),
      }));
    case "WeakRef":
      return builtin(argument(0, ".deref()"));
    case "SharedArrayBuffer":
      return builtin(deriver.add(whole(0, 64), place));
    case "Buffer":
    case "ArrayBuffer":
    case "DataView":
      return builtin(deriver.add(BYTE, place));
    case "Object":
      return { kind: "union", arms: [anything(deriver, "defined", place)] };
    case "Function":
      return { kind: "function", result: anything(deriver, "unknown", place) };
    case "Boolean":
      return { kind: "union", arms: [false, true].map((value) => deriver.constant(value, place)) };
    case "String":
    case "Number":
    case "BigInt":
      return { kind: name.toLowerCase() as "string" };
    default:
      return builtin();
  }
}
