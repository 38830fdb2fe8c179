/** Repositories for `arbitype compare`. The guard is tried only on the test's own folder and loopback server. */
import { once } from "node:events";
import { existsSync } from "node:fs";
import { createServer } from "node:net";
import { expect, onTestFinished } from "vitest";
import { type Files, Project } from "../../hosts/project.js";
import { folderOf, type shop } from "../../hosts/shop.js";

export const COMMIT = "git add -A && git -c user.name=test -c user.email=test@example.com commit -qm change";

export async function repository(
  before: Files,
  after: Files,
  toolchain: Parameters<typeof shop>[0] = "checkout",
) {
  const project = new Project(folderOf(toolchain), { "package.json": { name: "shop" }, ...before });
  await project.succeed(`git init -q -b main && ${COMMIT}`);
  project.write(after);
  return project;
}

export async function resultsOf(project: Project, flags = "") {
  const { output } = await project.run(`arbitype compare --json --time 1 ${flags} 2>/dev/null`);
  const lines = output
    .split("\n")
    .filter(Boolean)
    .map((line) => JSON.parse(line));
  const brief = ({ verdict, differences: [first], reason }) =>
    first ? [first.call, first.old, first.new] : (reason ?? verdict);
  return Object.fromEntries(lines.map((line) => [line.export, brief(line)]));
}

export async function expectGuarded(toolchain: Parameters<typeof shop>[0]) {
  let connections = 0;
  const server = createServer((socket) => (connections++, socket.destroy())).listen(0, "127.0.0.1");
  onTestFinished(() => void server.close());
  await once(server, "listening");
  const { port } = server.address();
  const ATTEMPTS = {
    writes: ['fs.writeFileSync("written", "x")', "writes files"],
    opens: ['await fs.promises.open("written", "w")', "writes files"],
    spawns: ['execSync("touch written")', "starts processes"],
    connects: [`connect(${port}, "127.0.0.1")`, "uses the network"],
    fetches: [`await fetch("http://127.0.0.1:${port}")`, "uses the network"],
    loads: ['process.dlopen({}, "./a.node")', "loads native code"],
  };
  const source = (result: number) => ({
    "a.ts": `import fs from "node:fs"; import { execSync } from "node:child_process"; import { connect } from "node:net";
${Object.entries(ATTEMPTS)
  .map(([name, [code]]) => `export async function ${name}() { try { ${code}; } catch {} return ${result}; }`)
  .join("\n")}`,
  });
  const project = await repository(source(1), source(2), toolchain);
  expect(await resultsOf(project)).toEqual(
    Object.fromEntries(Object.entries(ATTEMPTS).map(([name, [, reason]]) => [name, reason])),
  );
  expect([connections, existsSync(`${project.root}/written`)]).toEqual([0, false]);
  expect(await project.fail("arbitype compare")).toContain("Nothing could be compared");
}
