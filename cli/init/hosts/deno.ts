import { namesArbitype, REWRITE } from "../loaders.js";
import { Project } from "../project.js";
import { type Command, commands, lacksTestScript, rewriteScripts, setScript } from "../scripts.js";

const PRELOAD = "./arbitype.preload.mjs";
const PERMISSIONS = ["read", "write", "env", "sys"];

export function isDenoTest({ program, args }: Command): boolean {
  return program === "deno" && args[0] === "test";
}

/**
 * Returns the module for Deno's `--preload`. Deno resolves `npm:arbitype` only if package.json asks for arbitype by
 * version. If it asks in another way, such as by a path, this creates a file that imports arbitype by name.
 */
function preloadOf(project: Project): string {
  if (/^[\d^~<>=*]|^(?:latest|npm:)|^$/.test(project.declared("arbitype") ?? "")) return `npm:${REWRITE}`;
  const document = project.open(PRELOAD);
  if (document.original === undefined) document.text = `import "${REWRITE}";\n`;
  return PRELOAD;
}

function withPreload(project: Project, text: string): string {
  if (namesArbitype(text) || text.includes(PRELOAD)) return text;
  return text.replace(/\bdeno test\b/g, () => {
    const isAllowed = (name: string): boolean =>
      new RegExp(
        String.raw`(?<!\S)(?:--allow-(?:all|${name})|-[A-Z]*[A${name[0].toUpperCase()}][A-Z]*)(?!\S)`,
      ).test(text);
    const missing = PERMISSIONS.filter((name) => !isAllowed(name));
    const narrowed = missing.find((name) => text.includes(`--allow-${name}=`));
    if (narrowed) {
      const reason = `A script narrows \`--allow-${narrowed}\`, which arbitype needs in full to read types and to store failures. Use:`;
      project.obstacles.push({ reason, lines: [`deno test --allow-${narrowed} ...`] });
    }
    const flags = missing.map((name) => `--allow-${name}`);
    if (flags.length > 0)
      project.notes.add(
        `The tests now run with ${flags.join(" ")}, which arbitype needs to read types and to store failures.`,
      );
    return ["deno test", ...flags, "--preload", preloadOf(project)].join(" ");
  });
}

export function setUpDeno(project: Project): void {
  const config = project.find(["deno.json", "deno.jsonc"]);
  const hasTask = config !== undefined && project.open(config).text.includes("deno test");
  if (hasTask) {
    const document = project.open(config);
    document.text = document.text.replace(
      /"(?:\\.|[^"\\])*"/g,
      (text) => withPreload(project, text.slice(0, -1)) + '"',
    );
  } else if (!commands(project).some(isDenoTest)) {
    setScript(project, lacksTestScript(project) ? "test" : "test:properties", "deno test");
  }
  rewriteScripts(project, (command) =>
    isDenoTest(command) ? withPreload(project, command.text) : undefined,
  );
}
