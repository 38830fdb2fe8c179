/** Builds one side's schemas for the inputs of a comparison, and prints an input as a call that can be pasted. */
import type { Schema } from "../../../runtime/schema.js";
import { isPlainObject, Made, pathStep, print } from "../../../runtime/commands.js";
import { AGAIN, CALLBACK, SETTER, type Input, type Assignment } from "../assignment.js";

const MOST_RESULTS = 8;
const REJECTION = "Promise.reject";

/**
 * Generated callbacks report each call to `note`. Each side sets `note` to its own logger before it runs an input.
 * `number` identifies the callback's type, and `isOrderly` is true if the callback cycles through several results.
 */
export const callbackLog = { note(_number: number, _args: unknown[], _isOrderly: boolean): void {} };

/**
 * Makes a callback that cycles through `results`. They are generated beforehand, so a call is cheap and makes no
 * choice, and each side can have its own identical copy of the callback.
 */
function callbackOf(number: number, arity: number | undefined, results: readonly unknown[]): unknown {
  let calls = 0;
  return (...args: unknown[]): unknown => {
    callbackLog.note(number, args.slice(0, arity), results.length > 1);
    return results[calls++ % results.length];
  };
}

/**
 * Returns the assignment's schemas for one side. A schema refers to a user's value, such as a class, by a number called
 * a link, and `valueOf` returns that side's own value for it.
 */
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
      // Clear `instanceOf`, like `dto` above. Both are for a class that is generated as plain data, which does not
      // happen here, since `compare` treats every class as if it had the `// @derive Arbitrary` mark.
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

/** Replaces each `CALLBACK` in an example's arguments with the stored form of the simplest generated callback. */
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
 * Prints the first `count` calls of an input, given in its stored form, as one expression, such as `new Stack().pop()`.
 * If `count` exceeds the number of calls, the expression ends by returning the first call's result (here the stack), to
 * show how the later calls changed it.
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
