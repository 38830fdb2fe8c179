import { readdirSync, realpathSync } from "node:fs";
import { memo } from "../../compiler/compiler.js";
import { statsOf, hash, normalise, readText, settledStampOf } from "../files.js";

/** The questions that can be asked of the disk. Each answers "" where there is nothing. */
const QUESTIONS = {
  isFile: (path: string) => (statsOf(path)?.isFile() ? "yes" : ""),
  isFolder: (path: string) => (statsOf(path)?.isDirectory() ? "yes" : ""),
  realpath: (path: string) => normalise(realpathSync.native(path)),
  entries: (path: string) => readdirSync(path).sort().join("\n"),
  text: (path: string) => hashOfText(readText(path)),
  stamp: (path: string) => settledStampOf(path),
};

/** A path inside an installed package, with its folder. */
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

/** What some work asked of the disk, with the answers. The work's result holds for as long as the answers do. */
export class Footprint {
  private readonly answers: Map<string, string>;
  private readonly covered = new Map<string, string>();
  private readonly texts = new Map<string, string | undefined>();

  constructor(earlier: Answers = []) {
    this.answers = new Map(earlier);
  }

  ask(question: Exclude<Question, "text">, path: string): string {
    const folder = question === "stamp" || question === "entries" ? undefined : IN_PACKAGE.exec(path)?.[1];
    // A package's folders seldom change, so one stamp stands for all the questions about what a folder holds.
    if (folder) this.ask("stamp", folder);
    return memo(folder ? this.covered : this.answers, `${question} ${path}`, () => answer(question, path));
  }

  readonly read = (file: string): string | undefined =>
    memo(this.texts, file, () => {
      const text = readText(file);
      // An earlier answer stays, so that `holds` notices a file that has changed since.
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
