/** Gives the process what the project's tests have before they start: a DOM, and a runner for the set-up files to call. */
import { createRequire } from "node:module";
import type { TestSetUp } from "../loading/toolchain.js";

/** Node has these too, and a DOM takes only its own. */
const OF_DOM = /^(?:navigator|localStorage|sessionStorage|Event|EventTarget|CustomEvent|MessageEvent)$/;
const SELVES = ["window", "self", "top", "parent"];
const HOOKS = ["beforeAll", "beforeEach", "afterAll", "afterEach"];

const define = (name: string, value: unknown): unknown =>
  Object.defineProperty(globalThis, name, { value, writable: true, configurable: true });

export function installDom({ name, file }: NonNullable<TestSetUp["dom"]>): void {
  const { JSDOM, GlobalWindow } = createRequire(file)(file);
  const url = "http://localhost:3000";
  const window =
    name === "jsdom"
      ? new JSDOM("<!DOCTYPE html>", { url, pretendToBeVisual: true }).window
      : new GlobalWindow({ url });
  const keys = new Set<string>(Object.getOwnPropertyNames(window));
  for (const key in window) keys.add(key);
  for (const key of [...keys, "addEventListener", "removeEventListener", "dispatchEvent"]) {
    if (key.startsWith("_") || (key in globalThis && !OF_DOM.test(key))) continue;
    const isMethod = /^[a-z]/.test(key) && typeof window[key] === "function";
    Object.defineProperty(globalThis, key, {
      configurable: true,
      get: () => (isMethod ? window[key].bind(window) : window[key]),
      set: (value) => define(key, value),
    });
  }
  for (const key of SELVES) define(key, globalThis);
}

/** Takes any call and any member, and does nothing. */
const INERT: unknown = new Proxy(function () {}, {
  get: (_, key) => (key === "then" ? undefined : INERT),
  apply: () => INERT,
});

/** A mock's own function runs, and what it is told later, as by `mockReturnValue`, has no effect. */
function mockOf(implementation = (): unknown => undefined): unknown {
  const mock: unknown = new Proxy(implementation, {
    get: (target, key) =>
      String(key).startsWith("mock")
        ? (given: typeof target) => (key === "mockImplementation" ? mockOf(given) : mock)
        : Reflect.get(target, key),
  });
  return mock;
}

const STUBS: Record<string | symbol, unknown> = {
  fn: mockOf,
  stubGlobal: define,
  stubEnv: (name: string, value: string) => (process.env[name] = value),
};
const tools = new Proxy(STUBS, { get: (_, key) => STUBS[key] ?? INERT });

/** Stands for Vitest and Jest. It mocks no module and runs no hook, since it is the real code that is compared. */
export const TEST_API = {
  vi: tools,
  jest: tools,
  expect: INERT,
  ...Object.fromEntries(HOOKS.map((name) => [name, INERT])),
};

/** Makes globals of the runner's functions. Returns what takes them away again. */
export function lendTestApi(): () => void {
  const lent = Object.entries(TEST_API).filter(([name]) => !(name in globalThis));
  for (const [name, value] of lent) define(name, value);
  return () => {
    for (const [name, value] of lent)
      if (Reflect.get(globalThis, name) === value) Reflect.deleteProperty(globalThis, name);
  };
}
