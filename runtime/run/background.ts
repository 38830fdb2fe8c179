/** Errors that reach no caller: unhandled rejections, and what a timer or an event's listener throws. */
import { realProcess } from "../platform.js";

type Emit = (event: string | symbol, ...args: unknown[]) => boolean;

interface Watcher {
  fail(thrown: unknown): void;
  /** The number of error listeners when the watch began. If the case adds its own, that listener gets the error. */
  listeners: number;
}

const EVENTS = ["unhandledRejection", "uncaughtException"];
const watchers = new Set<Watcher>();
let process: NodeJS.Process | undefined;

const countListeners = (): number =>
  EVENTS.reduce((sum, event) => sum + (process?.listenerCount(event) ?? 0), 0);

/** Patches `process.emit`. With a mere listener, the runner would get the error too, at each step of shrinking. */
function intercept(target: NodeJS.Process): void {
  const emit = target.emit as Emit;
  (target.emit as Emit) = function (this: unknown, event, ...args) {
    const [only] = watchers;
    // If several cases are running, any of them may have caused the error, so it is left to the runner.
    if (watchers.size !== 1 || !EVENTS.includes(event as string) || countListeners() > only.listeners)
      return emit.call(this, event, ...args);
    only.fail(args[0]);
    return true;
  };
}

/** Passes unhandled rejections and uncaught exceptions to `fail`. Returns a function that stops watching. */
export function watchBackground(fail: (thrown: unknown) => void): () => void {
  if (process === undefined && (process = realProcess())) intercept(process);
  const watcher = { fail, listeners: countListeners() };
  watchers.add(watcher);
  return () => void watchers.delete(watcher);
}
