import { ts } from "ts-morph";

/** Thrown instead of making an edit that could break the file or have no effect. The message says why. */
export class UnsafeEdit extends Error {}

/** A configuration file being edited in memory. It is parsed again after each edit. */
export class Document {
  text: string;
  private parsed?: ts.SourceFile;

  /** `original` is undefined for a file that does not exist yet. */
  constructor(
    readonly name: string,
    /** The file's absolute path. */
    readonly file: string,
    readonly original: string | undefined,
  ) {
    this.text = original ?? "";
  }

  get changed(): boolean {
    return this.text !== (this.original ?? "");
  }

  get isJson(): boolean {
    return !/\.[cm]?[jt]s$/.test(this.name);
  }

  get source(): ts.SourceFile {
    if (this.parsed?.text === this.text) return this.parsed;
    const kind = this.isJson ? ts.ScriptKind.JSON : undefined;
    const source = ts.createSourceFile(this.name, this.text, ts.ScriptTarget.Latest, true, kind);
    // `parseDiagnostics` is internal, but the public API for syntax errors needs a whole program.
    const [error] = (source as unknown as { parseDiagnostics: ts.DiagnosticWithLocation[] }).parseDiagnostics;
    if (error) {
      const { line } = source.getLineAndCharacterOfPosition(error.start);
      throw new UnsafeEdit(`it has a syntax error on line ${line + 1}`);
    }
    return (this.parsed = source);
  }

  /** One level of indentation. */
  get indent(): string {
    return /^[ \t]+(?=[^\s*])/m.exec(this.text)?.[0] ?? "  ";
  }

  /** The indentation of the line that holds a position. */
  indentAt(position: number): string {
    return /^[ \t]*/.exec(this.text.slice(this.text.lastIndexOf("\n", position) + 1))![0];
  }

  /** A string literal in the quotes that the file prefers. */
  quote(value: string): string {
    const double = JSON.stringify(value);
    const first = (node: ts.Node): ts.Node | undefined =>
      ts.isStringLiteral(node) ? node : ts.forEachChild(node, first);
    const single = !this.isJson && first(this.source)?.getText().startsWith("'") && !/['"]/.test(value);
    return single ? `'${double.slice(1, -1)}'` : double;
  }

  /** Replaces a range. Line breaks in the new text become the file's own. */
  splice(start: number, end: number, text: string): void {
    const inserted = text.replace(/\r?\n/g, this.text.includes("\r\n") ? "\r\n" : "\n");
    this.text = this.text.slice(0, start) + inserted + this.text.slice(end);
  }

  replace(node: ts.Node, text: string): void {
    this.splice(node.getStart(), node.end, text);
  }
}
