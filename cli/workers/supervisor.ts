/** Starts a command's processes through the keeper process, so that none of them outlives the command. */
import { type ChildProcess, fork } from "node:child_process";
import { once } from "node:events";
import { mkdirSync } from "node:fs";
import path from "node:path";
import { type Answer, type Command, type Exit, killTree, removeFolder, type Request } from "./keeper.js";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

export interface Started {
  exit: Promise<Exit>;
  kill(): void;
}

export class Supervisor {
  /**
   * How many times the user has asked to stop. The first interrupt lets each worker save its results, and the second
   * kills the workers at once.
   */
  interrupts = 0;
  private count = 0;
  private readonly running = new Map<number, { pid?: number; end(exit: Exit): void }>();
  private readonly folders: string[];
  private readonly closed: Promise<unknown>;

  private constructor(
    private readonly keeper: ChildProcess,
    /** The command's temporary folder, which is removed when the command ends. */
    readonly folder: string,
  ) {
    this.folders = [folder];
    keeper.on("message", (answer: Answer) => {
      if ("started" in answer) Object.assign(this.running.get(answer.started) ?? {}, { pid: answer.pid });
      if (!("ended" in answer)) return;
      this.running.get(answer.ended)?.end(answer.exit);
      this.running.delete(answer.ended);
    });
    // If the keeper itself is killed, this process kills the workers and removes the folders instead.
    this.closed = once(keeper, "exit").then(() => {
      this.interrupts += 2;
      for (const { pid, end } of this.running.values()) end((pid && killTree(pid), "a kill"));
      this.folders.forEach(removeFolder);
    });
  }

  /** Runs `work`, and leaves no process and no folder behind. */
  static async during<T>(work: (supervisor: Supervisor) => Promise<T>): Promise<T> {
    const keeper = fork(require.resolve("./keeper.js"), {
      detached: true,
      execArgv: [],
      env: { ...process.env, NODE_OPTIONS: "" },
      stdio: ["ignore", "ignore", "ignore", "ipc"],
    });
    const [first] = (await Promise.race([once(keeper, "message"), once(keeper, "exit")])) as [Answer | null];
    if (!(first instanceof Object && "folder" in first))
      throw new Error("arbitype could not make a temporary folder. Point TMPDIR to one that can be written.");
    const supervisor = new Supervisor(keeper, first.folder);
    const interrupt = (): void => void supervisor.interrupts++;
    for (const signal of SIGNALS) process.on(signal, interrupt);
    try {
      return await work(supervisor);
    } finally {
      if (keeper.connected) keeper.disconnect();
      await supervisor.closed;
      for (const signal of SIGNALS) process.off(signal, interrupt);
    }
  }

  private ask(request: Request): void {
    this.keeper.send(request, () => {});
  }

  newFolder(parent = this.folder): string {
    const folder = path.join(parent, String(this.count++));
    mkdirSync(folder, { recursive: true });
    return folder;
  }

  /** Adds `folder` to the folders that are removed when the command ends. */
  removeLater(folder: string): void {
    this.folders.push(folder);
    this.ask({ remove: folder });
  }

  /** Starts a process with all its output sent to the file `log`. Its temporary files go in the command's folder. */
  start(command: Command, log: string): Started {
    if (!this.keeper.connected) return { exit: Promise.resolve("a kill"), kill: () => {} };
    const id = this.count++;
    const exit = new Promise<Exit>((end) => this.running.set(id, { end }));
    const env = { ...command.env, TMPDIR: this.folder, TMP: this.folder, TEMP: this.folder };
    this.ask({ start: id, command: { ...command, env }, log });
    return { exit, kill: () => this.ask({ kill: id }) };
  }
}
