/** Recreates the environment of the project's tests: a DOM, and a stub of the runner's API for set-up files to call. */
import { createRequire } from "node:module";
import type { TestSetUp } from "../loading/toolchain.js";

/** The globals for which the DOM's version replaces Node's, since the DOM rejects Node's own `Event`, for example. */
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

/** A stub that accepts any call or property access, and does nothing. */
const INERT: unknown = new Proxy(function () {}, {
  get: (_, key) => (key === "then" ? undefined : INERT),
  apply: () => INERT,
});

/** A stub for `vi.fn` and `jest.fn`. It runs `implementation`, and ignores later calls such as `mockReturnValue`. */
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

/** A stub of the Vitest and Jest APIs. It mocks no module and runs no hook, so that the real code is compared. */
export const TEST_API = {
  vi: tools,
  jest: tools,
  expect: INERT,
  ...Object.fromEntries(HOOKS.map((name) => [name, INERT])),
};

/** Defines the members of `TEST_API` as globals. Returns a function that removes them again. */
export function lendTestApi(): () => void {
  const lent = Object.entries(TEST_API).filter(([name]) => !(name in globalThis));
  for (const [name, value] of lent) define(name, value);
  return () => {
    for (const [name, value] of lent)
      if (Reflect.get(globalThis, name) === value) Reflect.deleteProperty(globalThis, name);
  };
}
