/**
 * A small process that starts a command's workers and owns the command's temporary folders. It runs in its own OS
 * session, and its IPC channel closes however the command ends, even by SIGKILL. The keeper then kills the workers and
 * removes the folders.
 */
import { spawn, spawnSync } from "node:child_process";
import { closeSync, mkdtempSync, openSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";

/** A process to start. If `args` is given, `command` is a program. Otherwise `command` is a line for the shell. */
export interface Command {
  command: string;
  args?: string[];
  cwd: string;
  env: NodeJS.ProcessEnv;
}

export type Request =
  { start: number; command: Command; log: string } | { kill: number } | { remove: string };
export type Answer = { folder: string } | { started: number; pid: number } | { ended: number; exit: Exit };

/** An exit code, or a description of what ended the process, such as "signal SIGKILL". */
export type Exit = number | string;

/** Kills a process and all its descendants. */
export function killTree(pid: number): void {
  try {
    if (process.platform === "win32") spawnSync("taskkill", ["/pid", String(pid), "/t", "/f"]);
    process.kill(process.platform === "win32" ? pid : -pid, "SIGKILL");
  } catch {
    // The process has already ended.
  }
}

export function removeFolder(folder: string): void {
  // Retry, because a process that is still exiting may add a file.
  for (let tries = 50; ; Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 50)) {
    try {
      return rmSync(folder, { recursive: true, force: true });
    } catch {
      if (--tries === 0) return;
    }
  }
}

function keep(): void {
  const folders = [realpathSync(mkdtempSync(path.join(tmpdir(), "arbitype-")))];
  const running = new Map<number, number>();
  let isClosing = false;
  const answer = (message: Answer): unknown => process.send?.(message, () => {});

  function close(): void {
    isClosing = true;
    running.forEach(killTree);
    if (running.size > 0) return;
    folders.forEach(removeFolder);
    process.exit();
  }

  function start(id: number, { command, args, cwd, env }: Command, log: string): void {
    const output = openSync(log, "w");
    const child = spawn(command, args ?? [], {
      cwd,
      env,
      shell: args === undefined,
      // Give the child its own process group, so that killing it also kills the runner's workers.
      detached: process.platform !== "win32",
      windowsHide: true,
      stdio: ["ignore", output, output],
    });
    closeSync(output);
    const { pid } = child;
    child.on("error", ({ message }) => answer({ ended: id, exit: message }));
    if (pid === undefined) return;
    running.set(id, pid);
    answer({ started: id, pid });
    child.on("exit", (code, signal) => {
      // Kill any descendants that are left, except on Windows, which may already have reused the pid.
      if (process.platform !== "win32") killTree(pid);
      running.delete(id);
      answer({ ended: id, exit: code ?? `signal ${signal}` });
      if (isClosing) close();
    });
  }

  for (const event of ["disconnect", "SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"]) process.on(event, close);
  process.on("uncaughtException", (error) => (console.error(error), close()));
  process.on("message", (request: Request) => {
    if ("remove" in request) folders.push(request.remove);
    else if ("start" in request && !isClosing) start(request.start, request.command, request.log);
    else if ("kill" in request && running.has(request.kill)) killTree(running.get(request.kill) as number);
  });
  if (process.connected) answer({ folder: folders[0] });
  else close();
}

if (require.main === module) keep();
