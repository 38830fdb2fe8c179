/** Finds the package in which a property spends its time, by a short CPU profile. */
import type { Profiler } from "node:inspector";
import { nodeModule } from "../../../runtime/commands.js";
import type { Probes } from "../../probes/probes.js";

/** Matches test runners and assertion or mocking libraries, which are never the code under test. */
const TOOLS =
  /^(?:@vitest\/|@jest\/|@sinonjs\/|jest-|(?:vitest|vite|chai|expect|mocha|sinon|pretty-format)$)/;
/** A profile with fewer samples than this is too small to show which package is the busiest. */
const LEAST_SAMPLES = 8;
const FOLLOWED = "";

function packageOf(url: string): string | undefined {
  return /.*\/node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(url.replaceAll("\\", "/"))?.[1];
}

function busiestIn(
  { nodes }: Profiler.Profile,
  followed: ReadonlySet<string | undefined>,
): string | undefined {
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const samples = new Map<string, number>();
  // When instrumented code calls a package, the time of the whole call counts towards that package, including the time
  // in any other packages that it calls.
  const waiting: [Profiler.ProfileNode, string | undefined][] = [[nodes[0], undefined]];
  for (const [{ callFrame, hitCount = 0, children = [] }, caller] of waiting) {
    const name = packageOf(callFrame.url);
    const isOurs = name === "arbitype" || /[\\/]dist[\\/]runtime[\\/]/.test(callFrame.url);
    const isFile = /^(?:file:|\/|\w:)/.test(callFrame.url);
    let owner = caller;
    if (isOurs || TOOLS.test(name ?? "")) owner = undefined;
    else if (isFile && followed.has(name)) owner = FOLLOWED;
    else if (caller === FOLLOWED) owner = name ?? caller;
    if (owner !== undefined) samples.set(owner, (samples.get(owner) ?? 0) + hitCount);
    for (const id of children) waiting.push([byId.get(id) as Profiler.ProfileNode, owner]);
  }
  const total = [...samples.values()].reduce((sum, count) => sum + count, 0);
  return total < LEAST_SAMPLES
    ? undefined
    : [...samples].find(([, count]) => count > total / 2)?.[0] || undefined;
}

/**
 * Starts a CPU profile and returns a function that stops it, or `undefined` if profiling is not available. That
 * function returns the name of the package without probes that took more than half of the time, if there is one.
 */
export function startProfile(probes: Probes): (() => string | undefined) | undefined {
  try {
    const session = new (nodeModule("inspector") as typeof import("node:inspector")).Session();
    session.connect();
    session.post("Profiler.enable");
    session.post("Profiler.start");
    return () => {
      let busiest: string | undefined;
      const followed = new Set([undefined, ...[...probes.files.keys()].map(packageOf)]);
      // A session in the same thread calls the callback synchronously.
      session.post(
        "Profiler.stop",
        (error, result) => (busiest = error ? undefined : busiestIn(result.profile, followed)),
      );
      session.disconnect();
      return busiest;
    };
  } catch {
    // This Node has no inspector.
    return undefined;
  }
}
