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

const MODULES: Record<string, (n: number) => string> = {
  waits: (n) => `import { late } from "./late";\nexport const waits = () => late * ${n};`,
  requires: (n) => `import { createRequire } from "node:module";\nimport { sep } from "node:path";
const require = createRequire(import.meta.url);\nexport const requires = () => require("./one.json") * sep.length * ${n};`,
  assets: (
    n,
  ) => `import "./a.sass";\nimport url from "./a.avif";\nimport raw from "./one.json?raw";\nimport css from "./a.module.css";
export const assets = () => (url && css.big === "big" ? Number(raw) * ${n} : 0);`,
  bundled: (n) => `import { one } from "sketchy";\nexport const bundled = () => one * ${n};`,
  circles: (n) =>
    `import { atMost } from "./index";\nexport const LIMITS = { top: 9 };\nexport const circles = () => atMost(${n});`,
};
const modulesWith = (n: number) =>
  Object.fromEntries(Object.entries(MODULES).map(([name, text]) => [`${name}.ts`, text(n)]));

export const LOADED = {
  before: {
    ...modulesWith(1),
    "tsconfig.json": {
      compilerOptions: { module: "esnext", moduleResolution: "bundler", target: "es2022", types: ["node"] },
    },
    "late.ts": "export const late = await new Promise<number>((resolve) => setTimeout(resolve, 5, 1));",
    "one.json": "1",
    "a.sass": "",
    "a.avif": "",
    "a.module.css": "",
    "index.ts": 'export * from "./circles";\nexport * from "./top";',
    "top.ts":
      'import { LIMITS } from "./circles";\nconst TOP = LIMITS.top;\nexport const atMost = (n: number) => Math.min(n, TOP);',
    "node_modules/sketchy/package.json": { name: "sketchy", type: "module", main: "main.js" },
    "node_modules/sketchy/main.js": 'export { one } from "./one";',
    "node_modules/sketchy/one.js": "export const one = 1;",
  },
  after: modulesWith(2),
  results: Object.fromEntries(Object.keys(MODULES).map((name) => [name, [`${name}()`, "1", "2"]])),
};

/** The checkout alone has a DOM installed. */
export async function expectLoaded(toolchain: Parameters<typeof shop>[0]) {
  const hasDom = toolchain === "checkout";
  const viewed = (n: number) => ({
    "viewed.ts": `import { late } from "@late";\nimport one from "virtual:one";
const start = ${hasDom ? 'document.createElement("p").tagName.length' : 1} * (globalThis as any).ONE * Number(process.env.ONE);
export const viewed = () => start * late * one * ${n};`,
  });
  const project = await repository(
    {
      ...LOADED.before,
      ...viewed(1),
      "setup.ts":
        'import { beforeAll, vi } from "vitest";\nvi.mock("./late");\nbeforeAll(() => {});\nvi.stubGlobal("ONE", 1);',
      "vitest.config.mjs": `const one = { name: "one", resolveId: (id) => (id === "virtual:one" ? "\\0one" : null), load: (id) => (id === "\\0one" ? "export default 1" : null) };
export default { plugins: [one], resolve: { alias: { "@late": "/late.ts" } },
  test: { environment: "${hasDom ? "happy-dom" : "node"}", setupFiles: "./setup.ts", env: { ONE: "1" } } };`,
    },
    { ...LOADED.after, ...viewed(2) },
    toolchain,
  );
  expect(await resultsOf(project, "--jobs 1")).toEqual({ ...LOADED.results, viewed: ["viewed()", "1", "2"] });
}
