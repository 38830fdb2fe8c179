/**
 * Gives every call the same clock and random numbers, captures what it prints, and stops it from exiting the process.
 */
import crypto from "node:crypto";
import { syncBuiltinESMExports } from "node:module";
import { Rng } from "../../../runtime/commands.js";
import { installClock, START } from "../../../runtime/extensions/races/fake-clock.js";
import { TimerLoop } from "../../../runtime/extensions/races/timer-loop.js";

const MOST_PRINTED = 5000;
/**
 * The printed lines to ignore: stack frames, which differ between the sides, and Node's warnings, which appear only
 * once.
 */
const NOT_THE_CODES = /^(?: +at .*|\(node:\d+\) .*|\(Use `node .*)\n?/gm;

export class World {
  /** What has been written to stdout and stderr since the reset. */
  printed = "";
  private readonly rng = new Rng();
  private readonly clock = installClock([
    "setTimeout",
    "clearTimeout",
    "setInterval",
    "clearInterval",
    "setImmediate",
    "clearImmediate",
    "Date",
    "performance",
    "hrtime",
  ]);

  constructor() {
    const { rng } = this;
    const random = (): number => (rng.next() >>> 0) / 2 ** 32;
    const fill = <T extends ArrayBufferView>(view: T): T => {
      const bytes = new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
      for (let at = 0; at < bytes.length; at++) bytes[at] = rng.below(256);
      return view;
    };
    const randomUUID = (): string =>
      "xxxxxxxx-xxxx-4xxx-8xxx-xxxxxxxxxxxx".replace(/x/g, () => rng.below(16).toString(16));
    /** Wraps `compute` so that, like Node's crypto functions, it is async if its last argument is a callback. */
    const answering =
      (compute: (...args: never[]) => unknown) =>
      (...args: never[]): unknown => {
        const callback: unknown = args.at(-1);
        if (typeof callback !== "function") return compute(...args);
        return queueMicrotask(callback.bind(undefined, null, compute(...args.slice(0, -1))));
      };
    Math.random = random;
    Object.assign(crypto.webcrypto, { getRandomValues: fill, randomUUID });
    Object.assign(crypto, {
      randomUUID,
      randomFillSync: fill,
      randomBytes: answering((size: number) => fill(Buffer.alloc(size))),
      randomInt: answering((a: number, b?: number) =>
        Math.floor(b === undefined ? random() * a : a + random() * (b - a)),
      ),
    });
    for (const stream of [process.stdout, process.stderr])
      stream.write = (chunk: string | Uint8Array) => {
        if (this.printed.length < MOST_PRINTED)
          this.printed += Buffer.from(chunk)
            .toString()
            .replace(NOT_THE_CODES, "")
            .replace(/^(?=.)/, stream === process.stderr ? "(stderr) " : "");
        return true;
      };
    process.exit = (code) => {
      throw Object.assign(new Error("The code called `process.exit`."), { name: `exit(${code ?? 0})` });
    };
    syncBuiltinESMExports();
    this.reset();
  }

  reset(): void {
    this.printed = "";
    this.clock.reset();
    this.rng.reseed(1, 0);
  }

  /** The milliseconds of fake time that have passed since the reset. */
  get elapsed(): number {
    return this.clock.now - START;
  }

  /** Returns a loop that fires the fake clock's timers, up to `most` of them. */
  timers(most: number): TimerLoop {
    return new TimerLoop(() => this.clock, most);
  }
}
