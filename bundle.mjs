import { readdirSync } from "node:fs";
import { build } from "rolldown";

// Node takes longer to find and open many small modules than to run them, so the runtime's code goes in one file,
// but for fuzzing, which loads only when used.
// Each module that tsc wrote is replaced by a facade for it, which leaves every other entry with the same copy.
const isShared = (file) => /(?<!fast-check|\.d)\.ts$/.test(file);
const modules = readdirSync("runtime", { recursive: true }).filter(isShared);

function toAscii(file) {
  file.code = file.code.replace(
    /[^\0-~]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

await build({
  input: Object.fromEntries(modules.map((file) => [file.replace(/\.ts$/, ""), `runtime/${file}`])),
  external: /^(?:pure-rand\/|@eslint-community\/|node:)/,
  preserveEntrySignatures: "allow-extension",
  output: {
    dir: "dist/runtime",
    format: "cjs",
    chunkFileNames: "[name].js",
    minifyInternalExports: false,
    // Comments and one character outside ASCII each slow the parser down. Names stay, for stack traces.
    comments: false,
    codeSplitting: { groups: [{ name: "core", test: (id) => !/[\\/]fuzz[\\/]/.test(id) }] },
  },
  plugins: [{ name: "ascii", generateBundle: (_, files) => Object.values(files).forEach(toAscii) }],
  onwarn: (warning, warn) => warning.code === "EMPTY_BUNDLE" || warn(warning),
});
