/** What the runtime takes from its surroundings. Node's modules are optional, so that it runs in a browser. */

const nodeProcess: NodeJS.Process | undefined = globalThis.process;

export function nodeModule<Name extends keyof NodeModules>(name: Name): NodeModules[Name] | undefined {
  return nodeProcess?.getBuiltinModule?.(name) as NodeModules[Name] | undefined;
}

interface NodeModules {
  fs: typeof import("node:fs");
  path: typeof import("node:path");
  url: typeof import("node:url");
  vm: typeof import("node:vm");
  timers: typeof import("node:timers");
}

// Taken before a test can fake them.
const timers = nodeModule("timers") ?? globalThis;
export const startTimer = timers.setTimeout.bind(globalThis) as (action: () => void, ms: number) => unknown;
export const stopTimer = timers.clearTimeout.bind(globalThis) as (timer: unknown) => void;
export const entropy: () => number = Math.random;
/** Milliseconds since some fixed moment. Fake timers leave `process.uptime` alone, whenever they are installed. */
export const now: () => number =
  typeof nodeProcess?.uptime === "function"
    ? () => nodeProcess.uptime() * 1000
    : performance.now.bind(performance);

export function environment(): Record<string, string | undefined> {
  return nodeProcess?.env ?? {};
}

export function warn(message: string): void {
  console.warn(`arbitype: ${message}`);
}

/** Overwrites the terminal's last line. It prints nothing to a pipe or a file. */
export function showProgress(text: string): void {
  if (nodeProcess?.stderr?.isTTY) nodeProcess.stderr.write(`\r\x1b[K${text}`);
}
