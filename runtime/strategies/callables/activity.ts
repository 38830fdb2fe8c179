import { afterTick, nodeModule, ownTimers, realProcess, startTimer } from "../../platform.js";

/** Tells a program that is waiting for the outside world from one that can go no further. */

/** The clock behind the fake timers of Vitest, Jest and Sinon. */
interface FakeClock {
  countTimers(): number;
  next(): void;
}

function resources(): string[] {
  return realProcess()?.getActiveResourcesInfo?.() ?? [];
}

/** A browser has no `setImmediate`, and its timers are slow and may be faked. */
const nextTask: (action: () => void) => void = nodeModule("timers")
  ? afterTick
  : (action) => {
      const { port1, port2 } = new MessageChannel();
      Object.assign(port1, {
        onmessage() {
          port1.close();
          action();
        },
      });
      port2.postMessage(0);
    };

/** Settles once every promise that can go on by itself has. */
export function quiet(): Promise<void> {
  return new Promise((resolve) => nextTask(resolve));
}

export function pause(): Promise<void> {
  return new Promise((resolve) => startTimer(resolve, 1));
}

export class Activity {
  private readonly before = Activity.count();

  /** The runner's own ports and pipes come and go. */
  private static count(): number {
    return (
      resources().filter((kind) =>
        /^(?:Timeout|FSReq|FileHandle|CloseReq|TCP|Connect|GetAddr|Process|Write)/.test(kind),
      ).length - (nodeModule("timers") ? ownTimers.size : 0)
    );
  }

  /** A real timer or some I/O has been started since it was made, and is not over. */
  get isBusy(): boolean {
    return Activity.count() > this.before;
  }

  /** Fires the next fake timer, if there is one. */
  advanceFakeTime(): boolean {
    const { clock } = globalThis.setTimeout as { clock?: FakeClock };
    if (!clock?.countTimers()) return false;
    clock.next();
    return true;
  }
}
