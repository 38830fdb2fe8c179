import { findUp, shownFrom } from "../../transformer/program/files.js";
import { accessSync, constants, existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { globSync } from "tinyglobby";
import { Document, UnsafeEdit } from "./edit/document.js";

interface Manifest {
  type?: string;
  version?: string;
  packageManager?: string;
  workspaces?: string[] | { packages?: string[] };
  scripts?: Record<string, unknown>;
  dependencies?: Record<string, string>;
  devDependencies?: Record<string, string>;
  jest?: unknown;
  mocha?: unknown;
  ava?: unknown;
  babel?: unknown;
  prisma?: { schema?: string };
}

/** A change that the user has to make by hand. If there is any obstacle, no file is written. */
export interface Obstacle {
  reason: string;
  lines: string[];
}

/** The package being set up. Edits collect in memory until `save`. */
export class Project {
  readonly root: string;
  readonly obstacles: Obstacle[];
  /**
   * The folders of the workspace's members, and of the entries in Jest's or Vitest's `projects`. Each folder may be a
   * package of its own.
   */
  readonly members: Set<string>;
  readonly notes: Set<string>;
  /** The configuration files that name arbitype but could not be analysed, and so were left unchanged. */
  readonly unchecked: Set<string>;
  private readonly documents: Map<string, Document>;

  /** For a workspace member, `top` is the workspace's root project, whose edits and notes the member shares. */
  constructor(
    cwd: string,
    readonly node: string,
    private readonly top?: Project,
  ) {
    const manifest = findUp(cwd, "package.json");
    if (!manifest) throw new Error(`There is no package.json in ${cwd} or above it. Run \`npm init\` first.`);
    this.root = path.dirname(manifest);
    this.obstacles = top?.obstacles ?? [];
    this.members = top?.members ?? new Set();
    this.notes = top?.notes ?? new Set();
    this.unchecked = top?.unchecked ?? new Set();
    this.documents = top?.documents ?? new Map();
  }

  get isMember(): boolean {
    return this.top !== undefined;
  }

  /** The root of the workspace that is being set up. */
  get topFolder(): string {
    return (this.top ?? this).root;
  }

  get manifest(): Manifest {
    return parseManifest(this.open("package.json").text, "package.json");
  }

  get changes(): Document[] {
    return [...this.documents.values()].filter((document) => document.changed);
  }

  path(name: string): string {
    return path.resolve(this.root, name);
  }

  /** The first of these files that exists. */
  find(names: string[]): string | undefined {
    return names.find((name) => existsSync(this.path(name)));
  }

  /** The files that match, leaving out dependencies and the usual output folders. */
  sources(pattern: string, folder = this.root): string[] {
    const ignore = ["**/node_modules/**", "{dist,build,out,coverage}/**"];
    return globSync(pattern, { cwd: folder, ignore, followSymbolicLinks: false }).sort();
  }

  open(file: string): Document {
    const place = this.path(file);
    const name = shownFrom(this.topFolder, place);
    const document =
      this.documents.get(name) ??
      new Document(name, place, this.find([place]) && readFileSync(place, "utf8"));
    this.documents.set(name, document);
    return document;
  }

  /**
   * Applies `change` to a file. If the edit is unsafe, records an obstacle that asks the user to add `manual.lines`.
   * But if the file already names `manual.entry`, such as `arbitype/vite`, it is assumed to have been set up by hand,
   * and the unsafe edit only produces a note.
   */
  edit(name: string, manual: { entry: string; lines: string[] }, change: (document: Document) => void): void {
    const document = this.open(name);
    const before = document.text;
    try {
      change(document);
    } catch (error) {
      if (!(error instanceof UnsafeEdit)) throw error;
      document.text = before;
      if (before.includes(manual.entry)) {
        this.unchecked.add(document.name);
        this.notes.add(`${document.name} names ${manual.entry} but could not be checked: ${error.message}.`);
      } else {
        const reason = `Cannot edit ${document.name}: ${error.message}. Add this yourself:`;
        this.obstacles.push({ reason, lines: manual.lines });
      }
    }
  }

  declared(name: string): string | undefined {
    return this.manifest.devDependencies?.[name] ?? this.manifest.dependencies?.[name];
  }

  /** The installed version of a package, or else the one that package.json asks for. */
  version(name: string): string | undefined {
    const file = findUp(this.root, `node_modules/${name}/package.json`);
    if (file) return parseManifest(readFileSync(file, "utf8"), file).version;
    return /(?:^[~^]?|@[~^]?)(\d+(?:\.\d+)*)/.exec(this.declared(name) ?? "")?.[1];
  }

  /** Whether the project uses Yarn's Plug'n'Play, under which there is no `node_modules`. */
  get hasPlugAndPlay(): boolean {
    return findUp(this.root, ".pnp.cjs") !== undefined;
  }

  /** The command that adds development dependencies with this project's package manager. */
  install(packages: string): string {
    const locks = { pnpm: "pnpm-lock.yaml", yarn: "yarn.lock", bun: "bun.lock" };
    const manager = Object.entries(locks).find(
      ([name, lock]) => this.manifest.packageManager?.startsWith(name) ?? findUp(this.root, lock),
    );
    return `${manager ? `${manager[0]} add` : "npm install"} -D ${packages}`;
  }

  /** Writes every change, or none. */
  save(): void {
    const written: Document[] = [];
    try {
      for (const { name, original } of this.changes) {
        if (original === undefined) continue;
        accessSync(this.path(name), constants.W_OK);
        if (!readFileSync(this.path(name)).equals(Buffer.from(original)))
          throw new Error(`${name} is not UTF-8`);
      }
      for (const document of this.changes) {
        written.push(document);
        writeFileSync(this.path(document.name), document.text);
      }
    } catch (error) {
      for (const { name, original } of written) {
        if (original === undefined) rmSync(this.path(name), { force: true });
        else writeFileSync(this.path(name), original);
      }
      const advice = "Nothing was changed. `arbitype init --dry-run` shows the lines to add.";
      throw new Error(`${(error as Error).message}. ${advice}`, { cause: error });
    }
  }
}

function parseManifest(text: string, name: string): Manifest {
  try {
    const manifest: unknown = JSON.parse(text.replace(/^\uFEFF/, ""));
    if (manifest?.constructor !== Object) throw new Error("it is not an object");
    return manifest;
  } catch (error) {
    throw new Error(`Cannot read ${name}: ${(error as Error).message}`, { cause: error });
  }
}
