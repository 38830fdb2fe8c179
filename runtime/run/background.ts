/** Errors that reach no caller: unhandled rejections, and what a timer or an event's listener throws. */
import { realProcess } from "../platform.js";

type Emit = (event: string | symbol, ...args: unknown[]) => boolean;

interface Watcher {
  fail(thrown: unknown): void;
  /** A listener that the case adds has the first claim. */
  listeners: number;
}

const EVENTS = ["unhandledRejection", "uncaughtException"];
const watchers = new Set<Watcher>();
let process: NodeJS.Process | undefined;

const countListeners = (): number =>
  EVENTS.reduce((sum, event) => sum + (process?.listenerCount(event) ?? 0), 0);

/** A listener would not do: the runner's own would hear the error too, once for each step of shrinking. */
function intercept(target: NodeJS.Process): void {
  const emit = target.emit as Emit;
  (target.emit as Emit) = function (this: unknown, event, ...args) {
    const [only] = watchers;
    // With several cases running, there is no telling whose it is, so it is left to the runner.
    if (watchers.size !== 1 || !EVENTS.includes(event as string) || countListeners() > only.listeners)
      return emit.call(this, event, ...args);
    only.fail(args[0]);
    return true;
  };
}

/** Hands such errors to `fail` until the function that it returns is called. */
export function watchBackground(fail: (thrown: unknown) => void): () => void {
  if (process === undefined && (process = realProcess())) intercept(process);
  const watcher = { fail, listeners: countListeners() };
  watchers.add(watcher);
  return () => void watchers.delete(watcher);
}
