import type { HostName } from "../usage.js";
import type { Project } from "./project.js";

/** Whether `version` is below `major.minor`. A version with no minor part, such as "22", is not below any 22.x. */
export function below(version: string | undefined, major: number, minor = 0): boolean {
  const [first, second] = (version ?? "").split(".").map((part) => parseInt(part, 10));
  return first < major || (first === major && second < minor);
}

/** Adds a note or an obstacle for each package that is missing, too old or incompatible with another. */
export function checkVersions(project: Project, host: HostName): void {
  const old = (name: string, major: number, minor = 0): void => {
    const version = project.version(name);
    if (!below(version, major, minor)) return;
    project.notes.add(`${name} ${version} is older than arbitype supports: use ${major}.${minor} or later.`);
  };
  const install = (name: string, wanted = name): void => {
    if (project.version(name) || project.declared(name)) return;
    project.notes.add(`${name} is not installed. Run \`${project.install(wanted)}\` before you test.`);
  };
  const from = (name: string, major: number): string | undefined => {
    const version = project.version(name);
    return version && !below(version, major) ? version : undefined;
  };
  const clash = (reason: string, packages: string): void => {
    project.obstacles.push({ reason, lines: [project.install(packages)] });
  };

  if (!project.isMember) install("arbitype");
  if (host === "vitest" || host === "jest" || host === "mocha" || host === "ava") install(host);
  if (host === "jest") old("jest", 29);
  if (host === "vitest") {
    old("vitest", 2);
    if (from("vitest", 5) && below(project.node, 22)) {
      const clashing = `Vitest ${from("vitest", 5)} needs Node 22, and this is Node ${project.node}.`;
      project.notes.add(`${clashing} Upgrade Node, or run \`${project.install("vitest@4")}\`.`);
    }
  }
  if (host !== "tspc") {
    const typescript = project.version("typescript");
    if (below(typescript, 5))
      project.notes.add(
        `TypeScript ${typescript} cannot read arbitype's declarations, so your editor and \`tsc\` will report errors in them. Use 5.0 or later.`,
      );
    return;
  }

  const [typescript, patch] = [project.version("typescript"), from("ts-patch", 4)];
  if (from("typescript", 7)) {
    clash(
      `ts-patch cannot patch TypeScript ${typescript}, which is a native program, so tspc will not run.\n` +
        "Vitest, Jest, Mocha and node:test work on TypeScript 7 when they are given the .ts files: point\n" +
        "the test script at those and run `arbitype init --host <name>`. Or go back to TypeScript 6:",
      "typescript@6 ts-patch@3",
    );
  } else if (patch && (below(project.node, 22, 15) || below(typescript, 6))) {
    const found = below(typescript, 6) ? `TypeScript ${typescript}` : `Node ${project.node}`;
    clash(
      `ts-patch ${patch} needs Node 22.15 and TypeScript 6, and this is ${found}. Use ts-patch 3:`,
      "ts-patch@3",
    );
  }
  old("typescript", 5, 9);
  old("ts-patch", 3, 3);
  install("typescript", "typescript@6");
  install("ts-patch", "ts-patch@3");
}
