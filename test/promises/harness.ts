/**
 * Runs inside each subject's program, under whichever release is installed there. With RECORD set it makes that release
 * store failures. Without it, it replays the stored lines. Either way it prints its findings as JSON.
 */
import { createHash } from "node:crypto";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";

export interface Finding {
  lines: string[];
  /** The value that each line gave the property. */
  values: string[];
  /** Errors, and warnings about stored lines. */
  problems: string[];
}

type See = (...values: unknown[]) => boolean;
type Run = (options: object, see: See) => unknown;

/** The value as text that is the same on every version of Node. */
function describe(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value === "function") return "function";
  if (typeof value !== "object" || value === null) return Object.is(value, -0) ? "-0" : String(value);
  const kind = Object.getPrototypeOf(value)?.constructor?.name;
  if (value instanceof Date) return `Date(${Number(value)})`;
  if (value instanceof RegExp || value instanceof URL || value instanceof Error) return `${kind}(${value})`;
  if (value instanceof Blob) return `${kind}(${value.size} ${value.type})`;
  if (value instanceof ArrayBuffer || value instanceof DataView)
    return kind + describe([...new Uint8Array(value instanceof DataView ? value.buffer : value)]);
  if (Symbol.iterator in value) return `${kind}[${Array.from(value as Iterable<unknown>, describe).join()}]`;
  const keys = Object.keys(value).sort();
  return `${kind}{${keys.map((key) => `${describe(key)}:${describe(Reflect.get(value, key))}`).join()}}`;
}

export function shown(values: unknown[]): string {
  const text = values.map(describe).join(" ");
  return text.length < 100
    ? text
    : `${text.slice(0, 80)}...${createHash("sha1").update(text).digest("hex").slice(0, 8)}`;
}

/** Each picks the case that is made to fail, from its text and its position in the run. */
const PICKS: ((text: string, position: number) => boolean)[] = [
  ...[2, 15, 60].map((first) => (text: string, position: number) => position >= first && text.length < 300),
  (text) => text.includes('"__proto__":') && text.length < 600,
];

async function record(run: Run, finding: Finding): Promise<void> {
  for (const [seed, picks] of [undefined, ...PICKS].entries()) {
    const persist = mkdtempSync(path.join(tmpdir(), "arbitype-record-"));
    let [position, failing] = [0, undefined as string | undefined];
    const see: See = (...values) => {
      const text = values.map(describe).join(" ");
      if (picks?.(text, position++)) failing ??= text;
      return picks !== undefined && text !== failing;
    };
    // With no pick every case fails, and the minimum is stored.
    await run({ seed, persist, cases: 400, timeLimit: 700, maxShrinks: picks ? 0 : 1000 }, see);
    for (const name of readdirSync(persist))
      finding.lines.push(
        ...(readFileSync(path.join(persist, name), "utf8").match(/^cc .*/gm) ?? []).slice(0, 1),
      );
    rmSync(persist, { recursive: true });
  }
}

const findings: Record<string, Finding> = {};
process.on("exit", () => console.log(JSON.stringify(findings)));

export async function subject(title: string, run: Run): Promise<void> {
  const finding: Finding = (findings[title] = { lines: [], values: [], problems: [] });
  console.warn = (message: string) => void (message.includes(".txt:") && finding.problems.push(message));
  try {
    if (process.env.RECORD) await record(run, finding);
    else
      await run({ seed: 1, cases: 1, maxRejects: 20 }, (...values) => finding.values.push(shown(values)) > 0);
  } catch (thrown) {
    finding.problems.push(String(thrown));
  }
}
