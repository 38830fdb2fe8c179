/**
 * Prevents stale schemas in watch and incremental builds. TypeScript emits a file again only when its version (a hash
 * of its text) changes, or when the declarations of a direct import change. A rewrite depends on many more files, so
 * this module alters the version of each rewritten file to force a new emit.
 */
import type * as ts from "typescript";
import { memo, type TypeScript } from "../../compiler/compiler.js";
import { type BuiltProgram, type VersionedFile } from "../../compiler/internals.js";
import { hash } from "../../program/files.js";
import type { PluginOptions } from "../../program/config/plugin-options.js";
import { rewriteIn } from "./program.js";

/**
 * For each program, the versions (text hashes) of its rewritten files. The `.tsbuildinfo` file must not record these
 * files as up to date.
 */
const unsettled = new WeakMap<ts.Program, Set<string | undefined>>();
let serial = 0;

function setVersion(file: VersionedFile, suffix: string | number): void {
  file.version &&= `${file.version.split("+")[0]}+${suffix}`;
}

/**
 * Appends a hash of each file's rewrite and errors to its version, so that the builder emits exactly the files where
 * those have changed. ts-patch calls this for each new program of a watch, before the builder compares it with the
 * last.
 */
export function versionByRewrite(
  program: ts.Program,
  _host: unknown,
  config: PluginOptions,
  { ts }: { ts: TypeScript },
): ts.Program {
  for (const file of program.getSourceFiles()) {
    const rewritten = file.isDeclarationFile ? undefined : rewriteIn(ts, program, config, file);
    if (rewritten === undefined) continue;
    const errors = rewritten.errors.map(({ message, location }) => [message, location?.start]);
    setVersion(file, hash(JSON.stringify([rewritten.rewrite, errors])));
    // Changes the version again after the builder's comparison, in case an edit of tsconfig.json removes this function
    // from `plugins`. The file then counts as changed, and emitting it makes `keepFresh` add the function back.
    process.nextTick(() => setVersion(file, ++serial));
  }
  return program;
}

/**
 * Returns a set of file versions, and patches `getBuildInfo` to save a wrong version in place of each one in the set.
 * The next build then sees every rewritten file as changed. That is needed because a new process loads no plugin until
 * it emits a file, so it cannot check whether a rewrite is stale.
 */
function unsettleBuildInfo(program: BuiltProgram): Set<string | undefined> {
  const versions = new Set<string | undefined>();
  const original = program.getBuildInfo?.bind(program);
  if (original === undefined) return versions;
  const spoil = (version: string): string => (versions.has(version) ? `${version}+` : version);
  program.getBuildInfo = () => {
    const info = original();
    info.fileInfos &&= info.fileInfos.map((one) =>
      typeof one === "string" ? spoil(one) : { ...one, version: spoil(one.version) },
    );
    // Forces `--build` to check this project again. It would otherwise skip the project while the declaration files of
    // its references are unchanged, and those files omit `// @derive` marks.
    if (versions.size > 0 && program.getProjectReferences()?.length) info.checkPending = true;
    return info;
  };
  return versions;
}

/**
 * Installs the hooks that keep rewrites up to date. Call it as each file is emitted. `rewritten` is that file if other
 * files' types can affect it, and otherwise `undefined`.
 */
export function keepFresh(
  program: BuiltProgram,
  { strategies }: PluginOptions,
  rewritten: VersionedFile | undefined,
): void {
  if (program.getBuildInfo === undefined) return;
  const versions = memo(unsettled, program, () => {
    const options = program.getCompilerOptions();
    const plugins = (options.plugins ?? []) as { transform?: string }[];
    const hook = { transform: __filename, import: "versionByRewrite", transformProgram: true, strategies };
    if (!plugins.some(({ transform }) => transform === __filename))
      Object.assign(options, { plugins: [...plugins, hook] });
    return unsettleBuildInfo(program);
  });
  if (rewritten === undefined) return;
  versions.add(rewritten.version);
  setVersion(rewritten, ++serial);
}
