/** The disk as TypeScript's resolver sees it. */
import { createRequire } from "node:module";
import type * as ts from "typescript";
import { memo } from "../../compiler/compiler.js";
import { normalise } from "../files.js";
import type { Footprint } from "./footprint.js";

/** The part of Yarn's `pnpapi` that is used. */
interface PlugAndPlay {
  resolveToUnqualified(request: string, issuer: string | null): string | null;
  findPackageLocator(location: string): object | null;
  getPackageInformation(locator: object): {
    packageLocation: string;
    packageDependencies: Map<string, unknown>;
  };
}

/**
 * Given a `node_modules` folder, maps each package name to its real location. Returns `undefined` for other folders.
 */
type Packages = (folder: string) => Map<string, string> | undefined;

/**
 * Simulates `node_modules` under Yarn's Plug'n'Play, which has none, since TypeScript cannot find packages any other
 * way. Each package appears to have such a folder, with a link to each of its dependencies.
 */
function packagesUnderYarn(footprint: Footprint): Packages {
  const yarn = createRequire(__filename)("pnpapi") as PlugAndPlay;
  footprint.read(yarn.resolveToUnqualified("pnpapi", null) as string);
  const known = new Map<string, ReturnType<Packages>>();
  return (folder) =>
    memo(known, folder, () => {
      const owner = folder.slice(0, -"node_modules".length);
      const locator = yarn.findPackageLocator(owner);
      const found = locator && yarn.getPackageInformation(locator);
      if (!found || normalise(found.packageLocation) !== normalise(owner)) return undefined;
      // Skips missing peer dependencies, whose version is `null`.
      const names = [...found.packageDependencies].flatMap(([name, version]) => (version ? name : []));
      const placeOf = (name: string): string => normalise(yarn.resolveToUnqualified(`${name}/`, owner) ?? "");
      return new Map(names.map((name) => [name, placeOf(name)]));
    });
}

/** Creates a module resolution host that records each disk read in `footprint`. */
export function resolutionHost(root: string, footprint: Footprint): ts.ModuleResolutionHost {
  const packagesIn: Packages | undefined = process.versions.pnp ? packagesUnderYarn(footprint) : undefined;
  const real = (path: string): string => {
    const [, folder, name, rest] =
      (packagesIn && /^(.*\/node_modules)\/((?:@[^/]+\/)?[^/]+)(.*)$/.exec(path)) ?? [];
    const place = folder && packagesIn?.(folder)?.get(name);
    return place ? place + rest : path;
  };
  /** Lists a simulated `node_modules` folder, or an `@scope` inside one. Returns `undefined` for any other path. */
  const linksIn = (path: string): string[] | undefined => {
    const [, folder, scope = ""] = (packagesIn && /^(.*\/node_modules)(?:\/(@[^/]+))?\/?$/.exec(path)) ?? [];
    const names = folder ? packagesIn?.(folder)?.keys() : undefined;
    const prefix = scope && `${scope}/`;
    return names && [...names].flatMap((name) => (name.startsWith(prefix) ? name.slice(prefix.length) : []));
  };
  const isFolder = (path: string): boolean => footprint.ask("isFolder", real(path)) !== "";
  return {
    useCaseSensitiveFileNames: true,
    getCurrentDirectory: () => root,
    readFile: (path) => footprint.read(real(path)),
    fileExists: (path) => footprint.ask("isFile", real(path)) !== "",
    directoryExists: (path) => linksIn(path) !== undefined || isFolder(path),
    realpath: (path) => footprint.ask("realpath", real(path)) || path,
    getDirectories: (path) =>
      linksIn(path) ??
      footprint
        .ask("entries", path)
        .split("\n")
        .filter((name) => name && isFolder(`${path}/${name}`)),
  };
}
