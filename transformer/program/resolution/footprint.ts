import { readdirSync, realpathSync } from "node:fs";
import { memo } from "../../compiler/compiler.js";
import { statsOf, hash, normalise, readText, settledStampOf } from "../files.js";

/** The file system queries that a footprint can record. Each answer is a string, which is "" if nothing is there. */
const QUESTIONS = {
  isFile: (path: string) => (statsOf(path)?.isFile() ? "yes" : ""),
  isFolder: (path: string) => (statsOf(path)?.isDirectory() ? "yes" : ""),
  realpath: (path: string) => normalise(realpathSync.native(path)),
  entries: (path: string) => readdirSync(path).sort().join("\n"),
  text: (path: string) => hashOfText(readText(path)),
  stamp: (path: string) => settledStampOf(path),
};

/** Matches a path inside an installed package, and captures its parent folder. */
const IN_PACKAGE = /^(?!.*\/node_modules\/(?:@[^/]+\/)?[^/]+\/?$)(.*\/node_modules\/.+)\/[^/]+$/;

type Question = keyof typeof QUESTIONS;
export type Answers = [question: string, answer: string][];

function hashOfText(text: string | undefined): string {
  return text === undefined ? "" : hash(text);
}

function answer(question: Question, path: string): string {
  try {
    return QUESTIONS[question](path);
  } catch {
    return "";
  }
}

/**
 * Records the file system queries that a computation made, with their answers. The computation's result stays valid for
 * as long as `holds` finds the same answers.
 */
export class Footprint {
  private readonly answers: Map<string, string>;
  private readonly covered = new Map<string, string>();
  private readonly texts = new Map<string, string | undefined>();

  constructor(earlier: Answers = []) {
    this.answers = new Map(earlier);
  }

  ask(question: Exclude<Question, "text">, path: string): string {
    const folder = question === "stamp" || question === "entries" ? undefined : IN_PACKAGE.exec(path)?.[1];
    // Inside an installed package, records only the metadata of the path's folder, instead of each query about the
    // folder's entries. Installed packages seldom change.
    if (folder) this.ask("stamp", folder);
    return memo(folder ? this.covered : this.answers, `${question} ${path}`, () => answer(question, path));
  }

  readonly read = (file: string): string | undefined =>
    memo(this.texts, file, () => {
      const text = readText(file);
      // Keeps any earlier hash, so that `holds` notices if the file has changed since then.
      memo(this.answers, `text ${file}`, () => hashOfText(text));
      return text;
    });

  /** The files whose text was asked for. */
  get files(): string[] {
    return [...this.answers.keys()].flatMap((key) => (key.startsWith("text ") ? key.slice(5) : []));
  }

  holds(): boolean {
    for (const [key, known] of this.answers) {
      const space = key.indexOf(" ");
      if (known === "?" || answer(key.slice(0, space) as Question, key.slice(space + 1)) !== known)
        return false;
    }
    return true;
  }

  toJSON(): Answers {
    return [...this.answers];
  }
}
