/** Builds one side's schemas for the inputs of a comparison, and prints an input as a call that can be pasted. */
import type { Schema } from "../../../runtime/schema.js";
import { isPlainObject, Made, pathStep, print } from "../../../runtime/commands.js";
import { AGAIN, CALLBACK, SETTER, type Input, type Assignment } from "../assignment.js";

const MOST_RESULTS = 8;
const REJECTION = "Promise.reject";

/**
 * Generated callbacks report each call to `note`, which the running side replaces. `number` identifies the callback's
 * type, and `isOrderly` is true if the callback cycles through several results.
 */
export const callbackLog = { note(_number: number, _args: unknown[], _isOrderly: boolean): void {} };

/**
 * Makes a callback that cycles through `results`. Each call is cheap and makes no choice while the code runs, so each
 * side can have its own copy.
 */
function callbackOf(number: number, arity: number | undefined, results: readonly unknown[]): unknown {
  let calls = 0;
  return (...args: unknown[]): unknown => {
    callbackLog.note(number, args.slice(0, arity), results.length > 1);
    return results[calls++ % results.length];
  };
}

/** The assignment's schemas, with the side's own values for their links. */
export function schemasFor({ schemas, extremes }: Assignment, valueOf: (link: number) => unknown): Schema[] {
  const all = [...schemas] as unknown as Schema[];
  const linked = (link: number) => (): unknown => valueOf(link);
  const add = (schema: Schema): number => all.push(schema) - 1;
  const rejection = add({
    kind: "made",
    name: REJECTION,
    maker: () => () => Promise.reject(new Error()),
    isClass: false,
    args: add({ kind: "tuple", items: [] }),
  });
  let callbacks = 0;
  schemas.forEach((schema, id) => {
    if (schema.kind === "constant" && schema.link !== undefined)
      all[id] = { ...schema, link: linked(schema.link) };
    if (schema.kind === "made") all[id] = { ...schema, maker: linked(schema.maker) };
    if (schema.kind === "standard") all[id] = { ...schema, schema: linked(schema.schema), dto: undefined };
    if (schema.kind === "object") {
      const fields = schema.fields.map(({ key, ...field }) => ({
        ...field,
        key: typeof key === "string" ? key : linked(key),
      }));
      // In a comparison every class counts as marked for deriving, so no class is treated as plain data or as a DTO.
      all[id] = { ...schema, fields, instanceOf: undefined };
    }
    // A caller may pass NaN for any plain `number`.
    if (
      schema.kind === "number" &&
      extremes &&
      Object.entries(schema).every(([key, value]) => key === "kind" || value === undefined)
    )
      all[id] = { ...schema, nonFinite: true };
    if (schema.kind !== "function" || schema.result === undefined || schema.recursive) return;
    const number = callbacks++;
    const result = schemas[schema.result];
    const isPromise = result.kind === "builtin" && result.name === "Promise";
    const item = isPromise ? add({ kind: "union", arms: [schema.result, rejection] }) : schema.result;
    const list = add({
      kind: "array",
      item,
      minSize: 1,
      maxSize: result.kind === "constant" ? 1 : MOST_RESULTS,
    });
    const maker =
      () =>
      (results: unknown[]): unknown =>
        callbackOf(number, schema.arity, results);
    all[id] = {
      kind: "made",
      name: CALLBACK,
      maker,
      isClass: false,
      args: add({ kind: "tuple", items: [list] }),
    };
  });
  return all;
}

/** An example's arguments as stored forms, in which any callback has its simplest results. */
export function withSimplestCallbacks(args: readonly unknown[]): unknown[] {
  return args.map((arg) => (arg === CALLBACK ? new Made(CALLBACK, []) : arg));
}

/** Copies a stored form, so that each callback in the copy prints as source code. */
function withCallbacks(stored: unknown): unknown {
  if (Array.isArray(stored)) return stored.map(withCallbacks);
  if (isPlainObject(stored))
    return Object.fromEntries(Object.entries(stored).map(([key, value]) => [key, withCallbacks(value)]));
  if (!(stored instanceof Made)) return stored;
  const from = stored.from.map(withCallbacks);
  if (stored.maker === REJECTION) return new Made(REJECTION, [], () => `${REJECTION}(new Error())`);
  if (stored.maker !== CALLBACK) return new Made(stored.maker, from, stored.show);
  const texts = (from[0] as unknown[]).map(oneLine);
  const show = (): string =>
    texts.length > 1
      ? `((i = 0) => () => [${texts.join(", ")}][i++ % ${texts.length}])()`
      : `() => ${texts[0].startsWith("{") ? `(${texts[0]})` : texts[0]}`;
  return new Made(CALLBACK, from, show);
}

const oneLine = (value: unknown): string => print(value, Infinity);

/**
 * Prints the first `count` calls of an input, given in its stored form, as one expression. If `count` exceeds the
 * number of calls, the expression evaluates to the first call's result, as the later calls left it.
 */
export function callText({ name, entries }: Assignment, stored: unknown, count: number): string {
  const [entry, args, later] = stored as [Input[0], Input[1], Made | []];
  const listed = (values: unknown[]): string => `(${values.map(withCallbacks).map(oneLine).join(", ")})`;
  const { isNew, members, isAsync } = entries[entry];
  const callee = `${isNew ? "new " : ""}${name}${members.map(pathStep).join("")}`;
  const step = (target: string, { method, args }: Input[2][number]): string => {
    if (method === AGAIN) return callee + listed(args);
    if (method.startsWith(SETTER))
      return `${target}${pathStep(method.slice(SETTER.length))} = ${listed(args).slice(1, -1)}`;
    return target + (method && pathStep(method)) + listed(args);
  };
  const all = (later instanceof Made ? later.from : later) as Input[2];
  const calls = all.slice(0, count - 1);
  const showsTarget = count - 1 > all.length;
  const call = callee + listed(args);
  if (calls.length === 0) return call;
  const first = isAsync ? `(await ${call})` : call;
  if (!showsTarget && calls.every(({ method }) => method === AGAIN))
    return `(${[first, ...calls.map((one) => (isAsync ? "await " : "") + step("", one))].join(", ")})`;
  if (!showsTarget && calls.length === 1) return step(first, calls[0]);
  const steps = [...calls.map((one) => step("it", one)), ...(showsTarget ? ["it"] : [])];
  return `((it) => { ${steps
    .slice(0, -1)
    .map((one) => `${one}; `)
    .join("")}return ${steps.at(-1)}; })(${first})`;
}
