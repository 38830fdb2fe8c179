/** Derives the schema of an export's inputs from its old signatures, since callers rely on those. */
import { declaredName } from "../../transformer/compiler/symbols.js";
import type * as ts from "typescript";
import { AGAIN, type CallForm, type Export, type Assignment, SETTER } from "./assignment.js";
import type { Schema, SchemaId } from "../../runtime/schema.js";
import { CompileError, memo } from "../../transformer/compiler/compiler.js";
import { Link } from "../../transformer/derive/drafts/link.js";
import { topPlace } from "../../transformer/derive/drafts/place.js";
import { deriveArguments } from "../../transformer/derive/families/functions.js";
import { Rewriter } from "../../transformer/emit/rewriter.js";
import { collecting } from "../../transformer/sites/analysis.js";
import { type Callable, callablesOf, methodsOf } from "./signatures.js";
import type { Exported } from "./changes/subjects.js";
import { SUBJECT } from "./version.js";

/**
 * The most calls that a case makes on a function's result. A constructor's result has no such limit, so its list of
 * calls can be as long as any value of the `Calls` type.
 */
const MOST_FOLLOWING = 4;
/** The most times that a case calls an export again, if the export may keep state. */
const MOST_REPEATS = 2;
/** The most arguments that are passed to a function whose type is unknown. */
const MOST_UNTYPED = 3;
/**
 * The CPU time allowed for deriving one export's inputs, in microseconds. A class with many generic overloads can take
 * minutes, so any signatures that remain after this time are left out.
 */
const LONGEST_DERIVING = 8_000_000;

export interface Inputs extends Pick<Assignment, "entries" | "schemas" | "root"> {
  /** Returns where one side has each of the user's values that the schemas refer to, such as classes. */
  linksOn(side: Exported): Export[];
  /** The files whose `register` calls its schemas need. */
  registrations: string[];
  /** The overloads and methods that are not tried, each with the reason. */
  leftOut: string[];
}

/**
 * Derives the inputs of an export. If `keepsState` is true, a case may call the export several times. The methods named
 * in `changed` are called more often than others. Throws `CompileError` if no signature can be derived.
 */
export function inputsOf(old: Exported, keepsState: boolean, changed: readonly string[]): Inputs {
  const { version, entry, symbol, name } = old;
  const { analysis } = version;
  const home = version.homeOf(entry);
  const rewriter = new Rewriter(analysis, home);
  const { table } = rewriter;
  const errors: [what: string, error: CompileError][] = [];

  const started = process.cpuUsage();
  const checkTime = (): void => {
    if (process.cpuUsage(started).user > LONGEST_DERIVING)
      throw new CompileError("the signatures before it took all the time that deriving gets.");
  };

  const argumentsOf = (
    what: string,
    signatures: readonly ts.Signature[],
    owner: ts.Type,
  ): SchemaId | undefined => {
    const place = topPlace(what);
    const own: CompileError[] = [];
    const arms = signatures.flatMap(
      (signature) =>
        collecting(own, home, () => {
          checkTime();
          return rewriter.schemaBy((deriver) => deriveArguments(deriver, signature, place, owner), place);
        }) ?? [],
    );
    if (own.length > 0) errors.push([what, own[0]]);
    return arms.length < 2 ? arms[0] : table.intern({ kind: "union", arms });
  };

  const { checker } = analysis.compiler;
  const following = new Map<ts.Type, { name: string; args: SchemaId }[]>();
  const callsOn = ({ signature, isNew }: Callable, ownArguments: SchemaId): SchemaId => {
    if (signature === undefined) return table.intern({ kind: "array" });
    const declared = signature.getReturnType();
    const result = checker.getAwaitedType(declared) ?? declared;
    const ofResult = memo(following, result, () =>
      methodsOf(version, result, true).flatMap(([method, signatures]) => {
        const args = argumentsOf(
          `${name}(…)${method && `.${method.replace(SETTER, "")}`}`,
          signatures.map((one) => withOuterParameters(one, signature)),
          result,
        );
        return args === undefined ? [] : { name: method, args };
      }),
    );
    const favoured = ofResult.filter((one) => changed.includes(one.name.replace(SETTER, "")));
    // Repeat the changed methods in the list, so that together they get about half of the calls.
    const copies = Math.floor(ofResult.length / (favoured.length || Infinity)) - 1;
    const methods = [
      ...ofResult,
      ...Array.from({ length: Math.max(0, copies) }, () => favoured).flat(),
      ...(keepsState ? [{ name: AGAIN, args: ownArguments }] : []),
    ];
    const maxSize = ofResult.length === 0 ? MOST_REPEATS : isNew ? undefined : MOST_FOLLOWING;
    return table.intern(methods.length > 0 ? { kind: "calls", methods, maxSize } : { kind: "array" });
  };

  const entries: CallForm[] = [];
  const arms = callablesOf(version, symbol).flatMap((callable) => {
    const { members, isNew, signature } = callable;
    const args = signature
      ? argumentsOf([name, ...members].join("."), [signature], signature.getReturnType())
      : table.intern({
          kind: "array",
          item: rewriter.schemaFor(checker.getUnknownType(), topPlace(name)),
          maxSize: MOST_UNTYPED,
        });
    if (signature === undefined)
      errors.push([
        name,
        new CompileError("its own type, which needs types that are not installed. Any values were tried"),
      ]);
    if (args === undefined) return [];
    const result = signature?.getReturnType();
    const isAsync = result?.getSymbol()?.name === "Promise";
    const { Any, Unknown, Void, Instantiable } = analysis.compiler.ts.TypeFlags;
    const isSync =
      result !== undefined &&
      !(result.flags & (Any | Unknown | Void | Instantiable)) &&
      checker.getAwaitedType(result) === result;
    const form = { members, isNew, isAsync, isSync };
    const number = table.intern({ kind: "constant", value: entries.push(form) - 1 });
    return table.intern({ kind: "tuple", items: [number, args, callsOn(callable, args)] });
  });
  if (arms.length === 0) throw errors[0][1];
  const root = arms.length === 1 ? arms[0] : table.intern({ kind: "union", arms });

  const links: Link[] = [];
  const numbered = (part: unknown): unknown =>
    part instanceof Link
      ? links.push(part) - 1
      : Array.isArray(part)
        ? part.map(numbered)
        : typeof part === "object" && part
          ? Object.fromEntries(Object.entries(part).map(([key, inner]) => [key, numbered(inner)]))
          : part;
  const reached = new Set(table.reachable([root]));
  const schemas = table.schemas.map((schema, id) =>
    reached.has(id) ? numbered(schema) : { kind: "constant" },
  ) as Schema<number>[];
  const accesses = links.map(({ target, from }) =>
    typeof target === "string"
      ? { from: from && { specifier: from }, names: target.split(".") }
      : rewriter.linker.access(target),
  );
  // A Standard Schema, such as Zod's, is part of the old signature, so both sides use the old one. The exception is a
  // schema that involves a class, since it must accept each side's own instances.
  const hasClass = (id: SchemaId): boolean =>
    table.reachable([id]).some((inner) => (schemas[inner] as { isClass?: boolean }).isClass);
  const shared = schemas.flatMap((one, id) => (one.kind === "standard" && !hasClass(id) ? one.schema : []));
  const isRegistered = schemas.some(({ kind }) => kind === "registered");
  return {
    entries,
    schemas,
    root,
    linksOn: (side) =>
      accesses.map(({ from, names }, at) => {
        if (side !== old && shared.includes(at)) return { names, isOld: true };
        const isGlobal = typeof links[at].target === "string";
        if (!from)
          return {
            file: isGlobal ? undefined : side.entry.code,
            names: isGlobal ? names : [exportedAs(old, names[0]), ...names.slice(1)],
          };
        if (from.specifier === SUBJECT) return { file: side.entry.code, names };
        const files = [side, old].map((one) =>
          one.version.tree.resolve(from.specifier, one.version.homeOf(one.entry).fileName, "code"),
        );
        return { file: files.find(Boolean) ?? from.specifier, names };
      }),
    registrations: isRegistered
      ? analysis
          .scopeOf(home)
          .filter((file) => analysis.callsIn(file).length > 0)
          .map(({ fileName }) => fileName)
      : [],
    leftOut: [...new Set(errors.map(([what, { message }]) => `${what}: ${message.split("\n")[0]}`))],
  };
}

/**
 * Returns the name under which a module exports its declaration `local`. That is usually `local` itself, or "default".
 */
function exportedAs({ version, entry }: Exported, local: string): string {
  const exported = [...version.exportsOf(version.analysis.compiler, entry.types)];
  const found = exported.find(([, symbol]) => declaredName(symbol) === local);
  if (found) return found[0];
  throw new CompileError(`\`${local}\` is needed to make its arguments, but is not exported.`);
}

/**
 * Returns `method` with the outer function's type parameters added to its own. If `box<T>()` returns an object with
 * `set(value: T)`, then `set` is treated as `set<T>(value: T)`.
 */
function withOuterParameters(method: ts.Signature, { typeParameters = [] }: ts.Signature): ts.Signature {
  const all = [...typeParameters, ...(method.typeParameters ?? [])];
  return Object.create(method, { typeParameters: { value: all } }) as ts.Signature;
}
