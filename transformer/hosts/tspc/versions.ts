/**
 * Keeps watch and incremental builds from leaving a stale schema. TypeScript emits a file again when its version, a
 * hash of its text, changes, or the declarations of a direct import do. A rewrite rests on far more than that, so a file
 * that has one gets a version that says so.
 */
import type * as ts from "typescript";
import { memo, type TypeScript } from "../../compiler/compiler.js";
import { type BuiltProgram, type VersionedFile } from "../../compiler/internals.js";
import { hash } from "../../program/files.js";
import type { PluginOptions } from "../../program/config/plugin-options.js";
import { rewriteIn } from "./program.js";

/** The versions that each program's build info must not vouch for. */
const unsettled = new WeakMap<ts.Program, Set<string | undefined>>();
let serial = 0;

function setVersion(file: VersionedFile, suffix: string | number): void {
  file.version &&= `${file.version.split("+")[0]}+${suffix}`;
}

/**
 * ts-patch calls this for each new program of a watch, before the builder compares it with the last one. The builder
 * then emits exactly the files whose rewrite or errors have changed.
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
    // An edit of tsconfig.json drops this hook. The file then counts as changed, and its emit brings the hook back.
    process.nextTick(() => setVersion(file, ++serial));
  }
  return program;
}

/** A new process loads no plugin until it emits, so it has to find each file with a rewrite changed. */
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
    // `--build` skips a project while its references' declarations stay the same, and they drop `// @derive`.
    if (versions.size > 0 && program.getProjectReferences()?.length) info.checkPending = true;
    return info;
  };
  return versions;
}

/** To be called as each file is emitted. `rewritten` is that file, if other files' types can affect it. */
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
