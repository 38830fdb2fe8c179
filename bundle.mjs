import { mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { build } from "rolldown";

/** An extension may keep its bulk behind the default export of a module of this name. */
const ON_DEMAND = "on-demand";
const STAND_IN = "\0stand-in:";

/** The folders of the extensions that do, as paths under `root`. */
function lateFolders(root) {
  return readdirSync(root, { recursive: true })
    .filter((file) => path.basename(file) === `${ON_DEMAND}.ts`)
    .map((file) => path.dirname(file).replaceAll(path.sep, "/"));
}

/**
 * Gives each importer of such a module a stand-in, which loads it when a member is first read. By then a test may have
 * called `jest.resetModules()`, and `require` would load a second core. So the module's file is a function, and the
 * stand-in hands it the core that is in use.
 */
function onDemand(root) {
  const isLate = ({ name }) => path.basename(name) === ON_DEMAND;
  return {
    name: ON_DEMAND,
    resolveId(id, importer) {
      if (importer?.startsWith(STAND_IN)) return { id, external: true };
      if (id !== `./${ON_DEMAND}.js`) return null;
      return STAND_IN + path.relative(root, path.dirname(importer)).replaceAll(path.sep, "/");
    },
    load: (id) =>
      id.startsWith(STAND_IN)
        ? `let loaded;
const load = () => require("./${id.slice(STAND_IN.length)}/${ON_DEMAND}.js")(() => coreExports);
export default new Proxy({}, { get: (_, name) => (loaded ??= load())[name] });`
        : null,
    intro: ({ name }) => (name === "core" && root === "runtime" ? "const coreExports = exports;" : ""),
    banner: (chunk) => (isLate(chunk) ? "module.exports = (require, module = {}) => {" : ""),
    footer: (chunk) => (isLate(chunk) ? "return module.exports;\n};" : ""),
  };
}

// Node takes longer to find and open many small modules than to run them, so the code of `folders` goes in one file.
// Each module that tsc wrote is replaced by a facade for it, which leaves every other entry with the same copy.
async function bundle(root, folders) {
  const late = lateFolders(root);
  const isLate = (file) =>
    late.some((folder) => file.startsWith(`${folder}/`) && file !== `${folder}/index.ts`);
  const modules = readdirSync(root, { recursive: true })
    .map((file) => file.replaceAll(path.sep, "/"))
    .filter((file) => folders.test(file) && /(?<!fast-check|\.d)\.ts$/.test(file));
  const entries = modules.filter((file) => !isLate(file) || file.endsWith(`/${ON_DEMAND}.ts`));
  const isCore = (id) => !isLate(path.relative(root, id).replaceAll(path.sep, "/"));
  for (const file of modules.filter(isLate))
    rmSync(`dist/${root}/${file.replace(/\.ts$/, ".js")}`, { force: true });
  await build({
    input: Object.fromEntries(entries.map((file) => [file.replace(/\.ts$/, ""), `${root}/${file}`])),
    external: (id) => /^(?:[\w@](?!:\\)|node:)/.test(id) && !id.startsWith(root),
    preserveEntrySignatures: "allow-extension",
    output: {
      dir: `dist/${root}`,
      format: "cjs",
      chunkFileNames: "[name].js",
      minifyInternalExports: false,
      // Comments and one character outside ASCII each slow the parser down. Names stay, for stack traces.
      comments: false,
      codeSplitting: { includeDependenciesRecursively: false, groups: [{ name: "core", test: isCore }] },
    },
    plugins: [
      onDemand(root),
      { name: "ascii", generateBundle: (_, files) => Object.values(files).forEach(toAscii) },
      // The transformer shares the runtime's one copy too.
      {
        name: "runtime",
        resolveId: (id) =>
          root !== "runtime" && id.includes("../runtime/")
            ? { id: id.replace(/^(?:\.\.\/)+/, "arbitype-"), external: true }
            : null,
        renderChunk: (code, { fileName }) =>
          code.replaceAll('"arbitype-runtime/', `"${"../".repeat(fileName.split("/").length)}runtime/`),
      },
    ],
    onwarn: (warning, warn) => warning.code === "EMPTY_BUNDLE" || warn(warning),
  });
}

function toAscii(file) {
  file.code = file.code.replace(
    /[^\0-~]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

await bundle("runtime", /./);
await bundle("transformer", /^(?:compiler|derive|sites|emit|program)\b/);

// Scripts may start the command line by the path that it had in the first releases.
mkdirSync("dist/transformer/cli", { recursive: true });
writeFileSync("dist/transformer/cli/main.js", 'require("../../cli/main.js");\n');
