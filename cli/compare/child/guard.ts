/**
 * Keeps the code under comparison from changing anything outside its process. Node's permission model blocks writes,
 * child processes and native code. This module also blocks the network, and records each attempt, since the code may
 * catch the error.
 */
import { syncBuiltinESMExports } from "node:module";
import path from "node:path";

type Functions = Record<string, unknown>;

const WRITES =
  "appendFile chmod chown copyFile cp createWriteStream fchmod fchown ftruncate futimes lchmod lchown link lutimes mkdir mkdtemp rename rm rmdir symlink truncate unlink utimes writeFile";
const NETWORK = "uses the network";
const PROCESSES = "starts processes";

/** The first forbidden action that the code attempted, such as "writes files". */
export const guard: { attempt: string | undefined } = { attempt: undefined };

function forbid(
  owner: object | undefined,
  names: string[],
  what: string,
  isHarmless?: (...args: never[]) => boolean,
): void {
  for (const name of names) {
    const original = (owner as Functions | undefined)?.[name];
    if (typeof original !== "function") continue;
    (owner as Functions)[name] = function (this: unknown, ...args: never[]): unknown {
      if (isHarmless?.(...args)) return original.apply(this, args);
      guard.attempt ??= what;
      throw new Error(`Code that ${what} may not run under \`arbitype compare\`.`);
    };
  }
}

function builtin<T = Functions>(name: string): T | undefined {
  return process.getBuiltinModule(`node:${name}`) as T | undefined;
}

const methodsOf = (owner: object | undefined, pattern: RegExp): string[] =>
  Object.getOwnPropertyNames(owner ?? {}).filter((name) => pattern.test(name));

/**
 * Replaces the forbidden functions with ones that throw. Writes to `folders`, which are arbitype's own, stay allowed.
 * Throws unless the process was started with the permission model on.
 */
export function setGuard(folders: readonly string[]): void {
  const { permission } = process as { permission?: { has(scope: string, reference?: string): boolean } };
  if (
    !permission ||
    permission.has("fs.write", process.cwd()) ||
    permission.has("child") ||
    permission.has("worker")
  )
    throw new Error(
      "This Node cannot keep code from writing files, so nothing was run. Use Node 20.19 or later.",
    );

  const fs = builtin<typeof import("node:fs")>("fs") as typeof import("node:fs");
  const isOurs = (file: unknown): boolean =>
    folders.some((folder) => path.resolve(String(file)).startsWith(folder));
  const { O_WRONLY, O_RDWR, O_CREAT, O_TRUNC } = fs.constants;
  const mayOpen = (file: unknown, flags: unknown): boolean =>
    isOurs(file) ||
    (typeof flags === "number"
      ? (flags & (O_WRONLY | O_RDWR | O_CREAT | O_TRUNC)) === 0
      : typeof flags !== "string" || !/[wa+]/.test(flags));
  const writes = WRITES.split(" ").flatMap((name) => [name, `${name}Sync`]);
  for (const owner of [fs, fs.promises]) {
    forbid(owner, writes, "writes files", isOurs);
    forbid(owner, ["open", "openSync"], "writes files", mayOpen);
  }
  // Skip `node:sqlite` before Node 22, where it is missing or would print a warning when loaded.
  if (parseInt(process.versions.node) >= 22)
    forbid(builtin("sqlite"), ["DatabaseSync", "backup"], "writes files");

  const children = builtin("child_process");
  forbid(children, methodsOf(children, /^(?:spawn|exec|fork)/), PROCESSES);
  forbid(builtin("worker_threads"), ["Worker"], "starts threads");
  forbid(process, ["kill", "_kill", "execve"], "signals processes");
  forbid(process, ["dlopen", "binding"], "loads native code");

  const [net, dgram, dns] = ["net", "dgram", "dns"].map((name) =>
    builtin<Record<string, { prototype?: object }>>(name),
  );
  forbid(net?.Socket.prototype, ["connect"], NETWORK);
  forbid(net?.Server.prototype, ["listen"], NETWORK);
  forbid(dgram?.Socket.prototype, ["bind", "connect", "send"], NETWORK);
  const promises = dns?.promises as typeof dns;
  for (const owner of [dns, promises, dns?.Resolver.prototype, promises?.Resolver.prototype])
    forbid(owner, methodsOf(owner, /^(?:lookup|resolve|reverse)/), NETWORK);
  forbid(globalThis, ["fetch"], NETWORK);
  syncBuiltinESMExports();
}
