import { nodeModule } from "../platform.js";
import type { FileTable } from "../schema.js";

export interface Location {
  file: string;
  /** The path to show in messages: relative to the package's root if the file is inside it, and otherwise absolute. */
  shown: string;
}

const locations = new WeakMap<FileTable, Map<string, Location>>();

/** The root of the package with the test's source. The nearest `package.json` may be that of compiled output. */
export function packageRoot({ location, path: source }: FileTable): string {
  const [fs, path] = [nodeModule("fs"), nodeModule("path")] as [
    typeof import("node:fs"),
    typeof import("node:path"),
  ];
  const running = location?.startsWith("file:") ? nodeModule("url")?.fileURLToPath(location) : location;
  const ancestors = (folder: string): string[] =>
    path.dirname(folder) === folder ? [folder] : [folder, ...ancestors(path.dirname(folder))];
  const folders = [
    ...(running && path.isAbsolute(running) ? ancestors(path.dirname(running)) : []),
    ...ancestors(process.cwd()),
  ];
  const packages = folders.filter((folder) => fs.existsSync(path.join(folder, "package.json")));
  const holdsSource = (folder: string): boolean => fs.existsSync(path.join(folder, source));
  return packages.find(holdsSource) ?? folders.find(holdsSource) ?? packages[0] ?? process.cwd();
}

/** Where a test file's regressions live. A relative `folder` starts at the package's root. */
export function locate(table: FileTable, folder: string): Location | undefined {
  let location = locations.get(table)?.get(folder);
  if (location) return location;
  const path = nodeModule("path");
  if (path === undefined) return undefined;
  const root = packageRoot(table);
  const segments = table.path
    .split(/[\\/]/)
    .map((segment) => (segment === ".." ? "__" : segment.replace(":", "_")));
  const file = `${path.join(path.resolve(root, folder), ...segments)}.txt`;
  const relative = path.relative(root, file);
  location = { file, shown: relative.startsWith("..") ? file : relative.split(path.sep).join("/") };
  locations.set(table, (locations.get(table) ?? new Map<string, Location>()).set(folder, location));
  return location;
}
