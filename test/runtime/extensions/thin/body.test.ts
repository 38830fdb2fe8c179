/** The warnings about assertions that hardly ran and calls that refused, through both ways of applying a rewrite. */
import assert from "node:assert/strict";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { MemoryProject } from "../../../transformer/memory-project.js";

const APP = `export interface Lap { millis: number }
const isRare = (n: number) => Math.imul(n, 2654435761) % 100003 === 77;
export const zoneOf = (n: number): number => Number(isRare(n));
export const parse = (n: number): Lap | null => (isRare(n) ? { millis: n } : null);
export const half = (n: number): number | undefined => (n % 2 === 0 ? n / 2 : undefined);
export const book = async (n: number) => new Response("", { status: isRare(n) ? 201 : 400 });
export const handle = (n: number) => ({ status: isRare(n) ? 200 : 403, body: "" });
export const safely = (n: number) => ({ success: isRare(n) });
export const can = (n: number): boolean => isRare(n);
export const find = (n: number): number[] => (isRare(n) ? [n] : []);
export const index = (n: number) => new Map(find(n).map((one) => [one, one]));
export const empty = (): number[] => [];
export const save = (n: number): void => void n;
export function strict(n: number): number { if (!isRare(n)) throw new RangeError("no"); return n; }
export async function load(n: number): Promise<number> { return strict(n); }
export function demand(n: unknown): asserts n is number { if (typeof n !== "number") throw new Error(); }
export const isText = (value: unknown): value is string => typeof value === "string";
export class Store { get(n: number): number | undefined { return find(n)[0]; } }
export const touched: string[] = [];
class Sly { get status() { return touched.push("getter"); } }
const traps = new Proxy({}, { get: (_, trap) => () => { throw touched.push(String(trap)); } });
export const sly = (n: number): object =>
  [new Sly(), { get ok() { return touched.push("own"); } }, new Proxy([], traps), Object.create(new Proxy({}, traps))][n % 4];`;

const HEADER = `import { assume, check, type u32 } from "arbitype"; import * as app from "./app"; import { parse, zoneOf } from "./app";
declare const expect: any; declare const assert: { (value: unknown): asserts value; equal(a: unknown, b: unknown, why?: string): void; fail(): never };
const mode: string = "a"; const send = (n: number) => app.book(n); function verify(n: number) { expect(n).toBe(n); }`;

const NEVER_RAN = "the assertion at LINE ran in 0 of 256 cases";
const refused = (call: string, how: string) => `\`${call}\` at LINE ${how} in 256 of 256 cases`;

const THIN: [body: string, ...warnings: string[]][] = [
  ["{ if (zoneOf(n) > 0) expect(n).toBeGreaterThan(0) }", NEVER_RAN],
  ["{ if (zoneOf(n) > 0) { const m = n + 1; assert(m > 0); assert(m > n); } }", NEVER_RAN],
  ["{ expect(n).toBe(n); if (zoneOf(n) === 0) return; assert.equal(n, n); }", NEVER_RAN],
  ["{ if (zoneOf(n) === 0) return true; return n > 0; }", NEVER_RAN],
  ["{ if (zoneOf(n) > 0) return n > 0; return true; }", NEVER_RAN],
  ["{ if (zoneOf(n) > 0) { if (n < 0) return false; } return true; }", NEVER_RAN],
  ["{ if (zoneOf(n) > 0) if (n < 0) throw new Error(); }", NEVER_RAN],
  ["{ const fee = zoneOf(n); if (fee >= 100) expect(fee).toBe(100); }", NEVER_RAN],
  ["{ const fee = zoneOf(n); if (fee < 1_000) return; assert.equal(fee, 1_000); }", NEVER_RAN],
  ["zoneOf(n) === 0 || n > 0", NEVER_RAN],
  ["!app.can(n) || n > 0", NEVER_RAN],
  ["(zoneOf(n) > 0 ? n > 0 : true)", NEVER_RAN],
  ["{ zoneOf(n) > 0 && expect(n).toBe(n); }", NEVER_RAN],
  ["{ for (const one of app.find(n)) expect(one).toBe(n); }", NEVER_RAN],
  ["{ for (const one of [n, n]) { if (zoneOf(one) === 0) continue; verify(one); } }", NEVER_RAN],
  ["{ app.find(n).forEach((one) => expect(one).toBe(n)); }", NEVER_RAN],
  ["{ switch (zoneOf(n)) { case 1: return n > 0; default: return true; } }", NEVER_RAN],
  [
    "async { await Promise.resolve(); if (zoneOf(n)) await expect(app.load(n)).resolves.toBe(n); }",
    NEVER_RAN,
  ],
  ["app.find(n).every((one) => one === n)", NEVER_RAN],
  [
    "{ try { expect(app.strict(n)).toBe(n); } catch (e) { expect(e).toBeInstanceOf(RangeError); } }",
    NEVER_RAN,
  ],
  [
    "{ const lap = parse(n); expect(lap?.millis ?? 0).toBeGreaterThanOrEqual(0); }",
    refused("parse", "returned null"),
  ],
  [
    "{ const lap = parse(n); return lap === null || lap.millis > 0; }",
    refused("parse", "returned null"),
    NEVER_RAN,
  ],
  ["(parse(n)?.millis ?? 0) >= 0", refused("parse", "returned null")],
  [
    "async { const { status } = await app.book(n); assert(status < 500); }",
    refused("app.book", "answered 400"),
  ],
  ["async { const r = await send(n); expect(r.status).not.toBe(500); }", refused("send", "answered 400")],
  [
    "async { expect([201, 400]).toContain((await app.book(n)).status); }",
    refused("app.book", "answered 400"),
  ],
  ["{ if (app.handle(n).status >= 500) return false; return true; }", refused("app.handle", "answered 403")],
  ["typeof app.safely(n).success === 'boolean'", refused("app.safely", "returned `success: false`")],
  ["{ expect(app.can(n)).toBe(zoneOf(n) > 0); }", refused("app.can", "returned false")],
  ["{ if (app.can(n)) expect(zoneOf(n)).toBe(1); else verify(n); }", refused("app.can", "returned false")],
  [
    "{ const { status } = app.handle(n); assert.equal(zoneOf(n), status === 200 ? 1 : 0); }",
    refused("app.handle", "answered 403"),
  ],
  ["app.find(n).length <= n", refused("app.find", "returned an empty list")],
  ["app.index(n).size <= n", refused("app.index", "returned an empty collection")],
  [
    "{ const store = new app.Store(); return store.get(n) === app.find(n)[0]; }",
    refused("store.get", "returned undefined"),
  ],
  [
    "async { const m = await app.load(n).catch(() => null); return (m ?? 0) >= 0; }",
    refused("app.load", "returned null"),
  ],
  ["{ let m = 0; try { m = app.strict(n); } catch {} return m >= 0; }", refused("app.strict", "threw")],
];

const HEALTHY = [
  "{ const part = app.half(n); if (part !== undefined) expect(part * 2).toBe(n); }",
  "{ if (zoneOf(n) > 0) expect(n).toBeGreaterThan(0); else verify(n); }",
  "{ if (zoneOf(n) > 0) { expect(n).toBeGreaterThan(0); return; } verify(n); }",
  "{ if (n % 2) verify(n); else if (zoneOf(n)) verify(n); }",
  "{ const zone = zoneOf(n); if (zone > 0) verify(n); if (zone === 0) verify(n); }",
  "{ switch (zoneOf(n)) { case 1: verify(n); break; default: verify(n); } }",
  "{ try { app.save(n); } catch (e) { expect(e).toBeDefined(); } }",
  "{ if (zoneOf(n) > 5) assert.fail(); if (zoneOf(n) > 5) expect(true).toBe(false); }",
  "{ const m = n + 0; if (m !== n) expect(m).toEqual(n); }",
  "{ const ok = n >= 0; if (!ok) expect(ok).toBe(true); }",
  "{ const lost = zoneOf(n); if (lost > 0) expect(lost).toBe(0); }",
  "{ const lost = zoneOf(n); if (lost <= 0) return; expect(lost).toBe(0); }",
  "{ if (mode === 'b') verify(n); }",
  "{ if (n === 78) expect(app.half(n)).toBe(39); }",
  "{ n === 78 && expect(app.half(n)).toBe(39); }",
  "{ const m = n + 0; return m === n || Number.isNaN(m); }",
  "n >= 0 || Number.isNaN(n)",
  "app.can(n) || n >= 0",
  "{ if (app.can(n)) return; assume(!app.can(n)); verify(n); }",
  "{ const on = { error: (e: unknown) => expect(e).toBeUndefined() }; return !!on && n >= 0; }",
  "async { const { status } = await app.book(n); expect(status).toBe(400); }",
  "async { const r = await app.book(n); expect(r.status).toBeGreaterThanOrEqual(400); expect(r.status).toBeLessThan(500); }",
  "async (await app.book(n)).ok === false",
  "{ assert.equal(parse(n), null, `for ${n}`); }",
  "{ const found = app.find(n); if (found.length > 0) throw new Error(String(found)); }",
  "{ expect(app.find(n).map(String)).toEqual([]); }",
  "!app.can(n)",
  "{ expect({ n, found: app.find(n) }).toEqual({ n, found: [] }); }",
  "({ every: (f: (x: number) => boolean): boolean => Function(`return (${f})(2)`)() }).every((x) => x > 5 || x > 1)",
  "![n, n].some((one) => app.can(one))",
  "{ app.can(n); parse(n); app.save(n); }",
  "app.empty().length <= n",
  "{ expect(() => app.strict(n)).toThrow(); }",
  "{ try { app.strict(n); assert.fail(); } catch {} }",
  "{ let threw = false; try { app.strict(n); } catch { threw = true; } return threw; }",
  "{ try { app.strict(n); } catch (e) { if (!(e instanceof RangeError)) throw e; } }",
  "{ const value = app.sly(n); return typeof value === 'object' && app.touched.length === 0; }",
  // The checker has to narrow these as it did.
  "{ const v = n as string | number; if (app.isText(v)) verify(v.length); else verify(v + 1); }",
  "{ const v = n as string | number; if (n % 2) { assert(typeof v === 'number'); verify(v); } }",
  "{ const v: unknown = n; try { app.demand(v); verify(v); } catch {} }",
];

const property = (body: string, options = "{}") =>
  `() => check(${body.replace(/^(async )?/, "$1(n: u32) => ")}, ${options}),`;
const source = (properties: string[]) => `${HEADER}\nexport const runs = [\n${properties.join("\n")}\n];`;
const projectOf = (main: string) =>
  new MemoryProject({ "app.ts": APP, "main.ts": main }, { lib: ["lib.es2023.d.ts", "lib.dom.d.ts"] });

/** The rewritten text, compiled with no transformer. It is no call of ours once `check` has another type. */
const asText = (project: MemoryProject) =>
  projectOf(
    project
      .rewrittenText()
      .replace("assume, check,", "assume, check as ours,")
      .replace("const mode", "const check: (...args: unknown[]) => unknown = [ours][0] as never; const mode"),
  );

async function warningsOf(run: () => unknown) {
  vi.stubGlobal("expect", expect).stubGlobal("assert", assert);
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
  onTestFinished(() => void vi.restoreAllMocks().unstubAllGlobals());
  expect(await run()).toMatchObject({ ok: true });
  return warn.mock.calls.map(([line]) => line.replace(/^.*? passed, but (.*? cases)\. .*$/, "$1"));
}

const tree = projectOf(source([...THIN.map(([body]) => body), ...HEALTHY].map((body) => property(body))));
const text = asText(tree);

test("the rewritten text has no type error, and every line stays", () => {
  expect([tree.typeErrors(), text.typeErrors()]).toEqual([[], []]);
  expect(tree.rewrittenText().split("\n").indexOf("];")).toBe(4 + THIN.length + HEALTHY.length);
});

describe.each([
  ["a syntax tree", tree],
  ["text", text],
])("in %s", (_, project) => {
  test.each(THIN.map(([body, ...warnings], at) => ({ body, warnings, at })))(
    "warns of $body",
    async ({ warnings, at }) => {
      expect(await warningsOf(project.run().runs[at])).toEqual(
        warnings.map((line) => line.replace("LINE", `test/transformer/memory/main.ts:${at + 5}`)),
      );
    },
  );

  test.each(HEALTHY.map((body, at) => ({ body, at })))("is quiet about $body", async ({ at }) => {
    expect(await warningsOf(project.run().runs[THIN.length + at])).toEqual([]);
  });
});

describe("the guards", () => {
  const [rare] = THIN[0];
  const { runs, twice } = projectOf(
    source([
      property(rare, "{ allowThin: true }"),
      property(rare, "{ cases: 10 }"),
      "() => check((n: 1 | 2 | 3, m: 1 | 2 | 3, k: 1 | 2 | 3) => { if (n + m + k === 9) verify(n); return app.find(n).length <= m; }),",
      `() => check((m: u32) => ({ ...check((n: u32) => ${rare}, { cases: 30 }) }).ok || m < 0, { cases: 3 }),`,
    ]) + `\nexport const twice = () => check(async (n: u32) => { await 0; if (n % 2) verify(n); });`,
  ).run();

  test.each([
    ["`allowThin` silences a property", 0],
    ["a few cases show nothing", 1],
    ["an exhausted run has tried all that there is", 2],
    ["a nested run is a part of its outer case", 3],
  ])("%s", async (_, at) => expect(await warningsOf(runs[at])).toEqual([]));

  test("two runs of one property at once are not judged by each other's cases", async () => {
    expect(await warningsOf(async () => (await Promise.all([twice(), twice(), twice()]))[0])).toEqual([]);
  });
});
