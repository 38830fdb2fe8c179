import { readdirSync } from "node:fs";
import { build } from "rolldown";

const COMMANDS = /runtime[\\/](?:fuzz|compare)[\\/]/;
const SCHEMA_READERS = /runtime[\\/]strategies[\\/]schemas[\\/]/;

// Node takes longer to find and open many small modules than to run them, so the code of `folders` goes in one file.
// Each module that tsc wrote is replaced by a facade for it, which leaves every other entry with the same copy.
async function bundle(root, folders) {
  const modules = readdirSync(root, { recursive: true }).filter(
    (file) => folders.test(file) && /(?<!fast-check|\.d)\.ts$/.test(file),
  );
  await build({
    input: Object.fromEntries(modules.map((file) => [file.replace(/\.ts$/, ""), `${root}/${file}`])),
    external: (id) => /^(?:[\w@](?!:\\)|node:)/.test(id) && !id.startsWith(root),
    preserveEntrySignatures: "allow-extension",
    output: {
      dir: `dist/${root}`,
      format: "cjs",
      chunkFileNames: "[name].js",
      minifyInternalExports: false,
      // Comments and one character outside ASCII each slow the parser down. Names stay, for stack traces.
      comments: false,
      // What few users need is loaded only for them.
      codeSplitting: {
        includeDependenciesRecursively: false,
        groups: [
          { name: "schemas", test: SCHEMA_READERS },
          { name: "core", test: (id) => !COMMANDS.test(id) },
        ],
      },
    },
    plugins: [
      { name: "on-demand", renderChunk: (code, { name }) => (name === "core" ? requiredOnUse(code) : null) },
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

/** Moves the `require` of the schema readers from the top of the core to the places that call them. */
function requiredOnUse(code) {
  const [line, name, call] = /^const (\w+) = (require\("\.\/schemas\.js"\));\n/m.exec(code) ?? [];
  return line ? code.replace(line, "").replaceAll(`${name}.`, `${call}.`) : null;
}

function toAscii(file) {
  file.code = file.code.replace(
    /[^\0-~]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

await bundle("runtime", /./);
await bundle("transformer", /^(?:compiler|derive|sites|emit|instrument|program)\b/);
