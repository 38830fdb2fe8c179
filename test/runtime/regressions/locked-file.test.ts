import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { build } from "vite";
import { expect, test } from "vitest";
import { HEADER, parseFile } from "../../../runtime/regressions/format.js";
import { updateFile } from "../../../runtime/regressions/locked-file.js";
import { scratchFolder } from "../scratch.js";

const WRITERS = 16;
const ROUNDS = 8;

async function bundleWriter(): Promise<string> {
  const outDir = scratchFolder();
  await build({
    configFile: false,
    logLevel: "error",
    ssr: { noExternal: true },
    build: {
      ssr: path.join(import.meta.dirname, "writer.ts"),
      outDir,
      emptyOutDir: false,
      rollupOptions: { output: { entryFileNames: "writer.mjs" } },
    },
  });
  return path.join(outDir, "writer.mjs");
}

test("16 processes on one file lose no line and tear none, although half are killed as they write", async () => {
  const script = await bundleWriter();
  const file = path.join(scratchFolder(), "new/folder/a.test.ts.txt");
  const fates = Array.from(
    { length: WRITERS },
    (_, writer) => ["lives", "writing", "lives", "renaming"][writer % 4],
  );
  const exits = await Promise.all(
    fates.map((fate, writer) =>
      once(
        spawn(process.execPath, [script, file, String(writer), String(ROUNDS), fate], { stdio: "inherit" }),
        "exit",
      ),
    ),
  );
  expect(exits.map(([code]) => code === 0)).toEqual(fates.map((fate) => fate === "lives"));

  // A killed writer leaves its last failure as it first stored it.
  const expected = fates.flatMap((fate, writer) =>
    Array.from(
      { length: ROUNDS },
      (_, round) => `${writer},${round},${fate !== "lives" && round === ROUNDS - 1 ? "first" : "minimum"}`,
    ),
  );
  const text = fs.readFileSync(file, "utf8");
  const { lines, problems } = parseFile(text);
  expect(problems).toEqual([]);
  expect(lines.map(({ values }) => String(values)).sort()).toEqual(expected.sort());
  expect(text.split("\n").filter((line) => !line.startsWith("cc"))).toEqual([...HEADER, ""]);

  updateFile(file, () => undefined);
  expect(fs.readdirSync(path.dirname(file))).toEqual(["a.test.ts.txt"]);
});

test("a writer whose lock is taken away starts again from the newer text", () => {
  const file = path.join(scratchFolder(), "a.txt");
  let attempts = 0;
  updateFile(file, (old) => {
    if (attempts++ === 0) {
      fs.rmSync(`${file}.lock`, { recursive: true });
      updateFile(file, () => "theirs\n");
    }
    return `${Buffer.from(old)}ours\n`;
  });
  expect(fs.readFileSync(file, "utf8")).toBe("theirs\nours\n");
});
