/** The platform APIs that the runtime uses. Node's modules are optional, so that it also runs in a browser. */

const nodeProcess: NodeJS.Process | undefined = globalThis.process;

export function nodeModule<Name extends keyof NodeModules>(name: Name): NodeModules[Name] | undefined {
  return nodeProcess?.getBuiltinModule?.(name) as NodeModules[Name] | undefined;
}

interface NodeModules {
  async_hooks: typeof import("node:async_hooks");
  fs: typeof import("node:fs");
  inspector: typeof import("node:inspector");
  module: typeof import("node:module");
  path: typeof import("node:path");
  perf_hooks: typeof import("node:perf_hooks");
  "timers/promises": typeof import("node:timers/promises");
  url: typeof import("node:url");
  util: typeof import("node:util");
  vm: typeof import("node:vm");
  timers: typeof import("node:timers");
  "node:test": typeof import("node:test");
}

// The real timers are captured here, before a test can fake them.
const timers = nodeModule("timers") ?? globalThis;
const { setTimeout: realSetTimeout, clearTimeout: realClearTimeout } = timers;

/** arbitype's own timers that have yet to fire. */
export const ownTimers = new Set<unknown>();

export function startTimer(action: () => void, ms: number): unknown {
  const timer = realSetTimeout(() => {
    ownTimers.delete(timer);
    action();
  }, ms);
  ownTimers.add(timer);
  return timer;
}

export function stopTimer(timer: unknown): void {
  ownTimers.delete(timer);
  realClearTimeout(timer as number);
}

/** Calls `action` once Node has reported any unhandled rejections. In a browser it only waits for a microtask. */
export const afterTick: (action: () => void) => void =
  nodeModule("timers")?.setImmediate.bind(globalThis) ?? ((action) => void Promise.resolve().then(action));
const nextTick = nodeProcess?.nextTick;
/** Calls `action` once the microtask queue is empty. This is quicker than a turn of the event loop. */
export const afterMicrotasks = (action: () => void): void =>
  void Promise.resolve().then(() => (nextTick ? nextTick(action) : startTimer(action, 0)));
export const entropy: () => number = Math.random;
/** Milliseconds since some fixed moment. Fake timers leave `process.uptime` alone, whenever they are installed. */
export const now: () => number =
  typeof nodeProcess?.uptime === "function"
    ? () => nodeProcess.uptime() * 1000
    : performance.now.bind(performance);

/** Milliseconds since 1970, by the real clock. */
export const epochTime = (): number =>
  (nodeModule("perf_hooks")?.performance ?? performance).timeOrigin + now();

/** `TextDecoder`, with a fallback to Node's because jsdom has none. */
export const Decoder = (globalThis.TextDecoder ?? nodeModule("util")?.TextDecoder) as typeof TextDecoder;

export function environment(): Record<string, string | undefined> {
  return nodeProcess?.env ?? {};
}

let real: NodeJS.Process | undefined;

/** The real `process`, even if a runner gives its tests a copy. */
export function realProcess(): NodeJS.Process | undefined {
  return (real ??= nodeModule("vm")?.runInThisContext("process") as NodeJS.Process | undefined);
}

/** Writes a line to stderr unbuffered, so that it appears even if the process dies next. */
export function writeAtOnce(line: string): void {
  const fs = nodeModule("fs");
  if (fs === undefined) return console.error(line);
  for (let bytes = Buffer.from(`${line}\n`); bytes.length > 0;) {
    try {
      bytes = bytes.subarray(fs.writeSync(2, bytes));
    } catch (thrown) {
      // Retry while the pipe is full, and give up on any other error.
      if ((thrown as NodeJS.ErrnoException).code !== "EAGAIN") return;
    }
  }
}

export function warn(message: string): void {
  console.warn(`arbitype: ${message}`);
}

const said = new Set<string>();

/** Whether this is the first time in this process that `subject` comes up. */
export function isFirstMention(subject: string): boolean {
  return said.size < said.add(subject).size;
}

export function warnOnce(message: string): void {
  if (isFirstMention(message)) warn(message);
}

/** Overwrites the terminal's last line. It prints nothing to a pipe or a file. */
export function showProgress(text: string): void {
  if (nodeProcess?.stderr?.isTTY) nodeProcess.stderr.write(`\r\x1b[K${text}`);
}
