import path from "node:path";
import { addTablesIfAny } from "../tables/index.js";
import { painter, type Terminal } from "../terminal.js";
import { hostNames, type HostName } from "../usage.js";
import { detectHosts, hasOwnRunner } from "./detect.js";
import { chooseEditions } from "./edition.js";
import { setUpDeno } from "./hosts/deno.js";
import { setUpBun } from "./hosts/bun.js";
import { setUpAva } from "./hosts/ava.js";
import { setUpJest } from "./hosts/jest.js";
import { setUpMocha } from "./hosts/mocha.js";
import { setUpNode } from "./hosts/node.js";
import { setUpTspc } from "./hosts/tspc.js";
import { setUpVitest } from "./hosts/vitest.js";
import { membersOf, noteMembersWithoutArbitype } from "./members.js";
import { Project } from "./project.js";
import { describeChange, describeObstacle } from "./report.js";
import { checkVersions } from "./versions.js";

const hosts: Record<HostName, { title: string; setUp(project: Project): void }> = {
  vitest: { title: "Vitest", setUp: setUpVitest },
  jest: { title: "Jest", setUp: setUpJest },
  mocha: { title: "Mocha", setUp: setUpMocha },
  node: { title: "node:test", setUp: setUpNode },
  ava: { title: "AVA", setUp: setUpAva },
  bun: { title: "Bun", setUp: setUpBun },
  deno: { title: "Deno", setUp: setUpDeno },
  tspc: { title: "tspc", setUp: setUpTspc },
};

/** Runs `arbitype init` and returns its exit code. Either every edit is written or none is. */
export function setUp(options: { host?: HostName; dryRun: boolean }, terminal: Terminal): number {
  const { stdout, stderr, env } = terminal;
  const project = new Project(terminal.cwd, terminal.node);
  const members = membersOf(project);
  for (const folder of members) project.members.add(folder);
  const inMembers = members
    .filter((folder) => project.find([path.join(folder, "package.json")]))
    .map((folder) => new Project(folder, terminal.node, project))
    .flatMap((member) => (hasOwnRunner(member) ? [[member, detectHosts(member)] as const] : []));
  // The root of a workspace needs no runner of its own.
  const atRoot = options.host ? [options.host] : detectHosts(project, inMembers.length === 0);
  const work = [[project, atRoot] as const, ...inMembers];
  const names = [...new Set(work.flatMap(([, found]) => found))];
  if (names.length === 0) {
    throw new Error(
      `Found no supported test runner in \`${String(project.manifest.scripts?.test)}\`. Nothing was changed.\n` +
        `In a workspace, run this in the package that has the tests. Or pass --host: ${hostNames.join(", ")}.`,
    );
  }
  for (const [one, found] of work) {
    for (const name of found) {
      checkVersions(one, name);
      hosts[name].setUp(one);
    }
  }
  noteMembersWithoutArbitype(project, members);
  const edition = chooseEditions(project).length > 0 ? ", in edition 1" : "";
  if (project.obstacles.length === 0) for (const [one] of work) addTablesIfAny(one);
  const [paint, paintError] = [painter(stdout, env), painter(stderr, env)];
  const title = names.map((name) => hosts[name].title).join(" and ");
  const { changes, obstacles, notes } = project;
  if (obstacles.length > 0) {
    const reports = new Set(obstacles.map((obstacle) => describeObstacle(obstacle, paintError)));
    stderr.write(
      `${[...reports, "Nothing was changed. Run `arbitype init` again afterwards."].join("\n\n")}\n`,
    );
    return 1;
  }
  if (!options.dryRun) project.save();
  for (const document of changes) stdout.write(`${describeChange(document, !options.dryRun, paint)}\n\n`);
  if (project.unchecked.size > 0)
    stdout.write(`${title}: could not be checked. Run a test with a property to find out.\n`);
  else if (changes.length === 0) stdout.write(`${title}: already set up${edition}. Nothing was changed.\n`);
  else
    stdout.write(
      options.dryRun ? `${title}: dry run. Nothing was changed.\n` : `${title}: set up${edition}.\n`,
    );
  for (const note of notes) stderr.write(`${paintError("yellow", "note:")} ${note}\n`);
  return 0;
}
