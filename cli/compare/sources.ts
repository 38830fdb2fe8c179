/** Works out what is compared with what: two revisions of a project, two files, or two packages. */
import { realpathSync, statSync } from "node:fs";
import path from "node:path";
import { globSync } from "tinyglobby";
import { isDeclarationFile } from "../../transformer/compiler/compiler.js";
import type { SideName } from "./assignment.js";
import { packageAround } from "../../transformer/compiler/package-root.js";
import { packageSettings } from "../../transformer/compiler/package-settings.js";
import { normalise, SOURCE, shownFrom } from "../../transformer/program/files.js";
import { hiddenUses } from "./changes/blind-spots.js";
import { CODE, readRevision } from "./changes/git.js";
import type { CompareRequest } from "./request.js";
import { Tree } from "./tree.js";
import { spreading } from "../../transformer/compiler/spread.js";

export type Both<T> = Record<SideName, T>;

/** A module whose exports are compared. */
export interface ModuleFiles {
  /** `code` is the file that runs, and `types` is the file with its types. For TypeScript they are the same file. */
  code: string;
  types: string;
}

export interface Sources {
  trees: Both<Tree>;
  /** The modules to compare. `old` or `new` is undefined if the module does not exist on that side. */
  modules: (Partial<Both<ModuleFiles>> & { shown: string })[];
  /** The code files that differ between two revisions. It is empty when two files or packages are compared. */
  changed: string[];
  /** Whether a file may differ between the sides. */
  isEdited(file: string): boolean;
  /** The project's top folder. The search for a runner's configuration stops here. */
  root: string;
  /** The test and documentation files, which are searched for example calls. */
  prose: string[];
  notes: string[];
  /** Report lines for places where code may use a changed file other than through a resolved import. */
  hidden: string[];
  /** The changed configuration files of Vite, Vitest or Jest. Both sides load with the current configuration. */
  configs: string[];
}

export const TEST = /[.-](?:test|spec|test-d)\.\w+$|\/(?:tests?|__tests__|__mocks__|spec)\//;
const NOT_A_LIBRARY = /\.(?:config|stories|bench)\.\w+$/;
const RUNNER_CONFIG = /\/(?:vite|vitest|jest)\.config\.\w+$/;
const COMPONENT = /\.(?:vue|svelte)$/;
const LOCKFILE = /\/(?:package-lock\.json|pnpm-lock\.yaml|yarn\.lock|bun\.lock)$/;
const PROSE = ["**/*.{md,mdx}", "**/*.{test,spec}.*", "**/{test,tests,__tests__}/**/*.{js,mjs,cjs,ts,tsx}"];

/** Returns a predicate for whether a file is in `changed`, or imports such a file directly or indirectly. */
function dependsOn(tree: Tree, changed: readonly string[]): (file: string) => boolean {
  const sources = new Set(changed);
  return spreading({
    importsOf: (file) =>
      Object.values(CODE.test(file) || COMPONENT.test(file) ? tree.importsOf(file) : {}).flatMap((target) =>
        target && tree.isOwn(target) ? target : [],
      ),
    isSource: (file) => sources.has(file),
  });
}

function ofRevisions({ base, files: asked }: CompareRequest, cwd: string): Sources {
  const { root, texts, files, forkPoint } = readRevision(cwd, base);
  const trees = { old: new Tree(base, texts), new: new Tree("now") };
  const places = (asked.length > 0 ? asked : [cwd]).map((place) => normalise(realpathSync.native(place)));
  const isTest = (file: string): boolean => !places.includes(file) && TEST.test(file.slice(root.length));
  const isInPlace = (file: string): boolean =>
    places.some((place) => file === place || file.startsWith(`${place}/`));
  const candidates = [...new Set([...files, ...texts.keys()])].filter(
    (file) =>
      SOURCE.test(file) &&
      !isDeclarationFile(file) &&
      isInPlace(file) &&
      !isTest(file) &&
      !NOT_A_LIBRARY.test(file) &&
      trees.new.isOwn(file),
  );
  // Both sides use the current settings, so they must also use the current `strategies` files that the settings list.
  const strategies = candidates.flatMap(
    (file) => packageSettings(path.posix.dirname(file), trees.new.read).strategies,
  );
  for (const file of strategies) texts.delete(file);
  const recompiled = [...texts.keys()].some((file) => /tsconfig.*\.json$/.test(file))
    ? candidates.filter((file) => trees.old.emitOptionsOf(file) !== trees.new.emitOptionsOf(file))
    : [];
  const edited = new Set([...texts.keys(), ...recompiled]);
  const changed = [...edited].filter((file) => !isTest(file) && !NOT_A_LIBRARY.test(file));
  // Resolve imports on the new side, since an unchanged specifier may resolve to a newly added file.
  const isReached = dependsOn(trees.new, changed);
  const entryIn = (tree: Tree, file: string): ModuleFiles | undefined =>
    tree.read(file) === undefined ? undefined : { code: file, types: file };
  const shown = (file: string): string => shownFrom(cwd, file);
  const configs = [...texts].flatMap(([file, text]) => (text && RUNNER_CONFIG.test(file) ? shown(file) : []));
  return {
    trees,
    hidden: hiddenUses(
      trees.new,
      candidates,
      changed.filter((file) => trees.old.has(file)),
      shown,
    ),
    configs,
    modules: candidates
      .filter((file) => changed.length > 0 && isReached(file))
      .sort()
      .map((file) => ({
        shown: shownFrom(cwd, file),
        old: entryIn(trees.old, file),
        new: entryIn(trees.new, file),
      })),
    changed: changed.filter((file) => isInPlace(file) && CODE.test(file) && !isDeclarationFile(file)),
    isEdited: (file) => edited.has(file),
    root,
    prose: files.filter((file) => /\.mdx?$/.test(file) || (isTest(file) && /\.[cm]?[jt]sx?$/.test(file))),
    notes: [
      ...configs.map(
        (file) => `${file} has changed. Both sides load with it as it is now, so that is not compared.`,
      ),
      ...(forkPoint
        ? [`${base} has moved on, so the old side is ${forkPoint}, where this branch left it.`]
        : []),
      ...([...texts.keys()].some((file) => LOCKFILE.test(file))
        ? [
            "The dependencies have changed. Both sides run with those that are installed, so that is not compared.",
          ]
        : []),
    ],
  };
}

/** Finds the nearest package.json that has a name. One with no name only sets the `type` of a folder in a package. */
function namedPackageAround(folder: string): ReturnType<typeof packageAround> {
  const found = packageAround(folder);
  const isNamed = !found || found.name || path.dirname(found.root) === found.root;
  return isNamed ? found : namedPackageAround(path.dirname(found.root));
}

function ofFileOrPackage(label: string, given: string, cwd: string): [Tree, ModuleFiles] {
  const importer = normalise(path.join(cwd, "index.ts"));
  const isFile = statSync(path.resolve(cwd, given), { throwIfNoEntry: false })?.isFile();
  const specifier = isFile ? normalise(realpathSync.native(path.resolve(cwd, given))) : given;
  const plain = new Tree(label);
  const found = isFile ? specifier : plain.resolve(specifier, importer, "code");
  if (found === undefined)
    throw new Error(`'${given}' is neither a file nor an installed package with code to run.`);
  if (SOURCE.test(found) && !isDeclarationFile(found) && plain.isOwn(found))
    return [plain, { code: found, types: found }];
  const { root = path.dirname(found), name = "" } = namedPackageAround(path.dirname(found)) ?? {};
  const tree = isFile && plain.isOwn(found) ? plain : new Tree(label, new Map(), normalise(root));
  const types = [specifier, `@types/${name.replace(/^@(.*)\//, "$1__")}`]
    .map((one) => tree.resolve(one, importer, "types"))
    .find((file) => file && SOURCE.test(file));
  if (types === undefined)
    throw new Error(
      `${given} has no types, so there is nothing to make its inputs from. Install them, or wrap it in a TypeScript file that declares them.`,
    );
  return [tree, { code: (!isFile && tree.resolve(specifier, importer, "code")) || found, types }];
}

export function sourcesOf(request: CompareRequest, cwd: string): Sources {
  if (request.pair === undefined) return ofRevisions(request, cwd);
  const [[oldTree, old], [newTree, now]] = request.pair.map((given, at) =>
    ofFileOrPackage(at ? "new" : "old", given, cwd),
  );
  const folders = new Set([oldTree.folder ?? cwd, newTree.folder ?? cwd]);
  return {
    trees: { old: oldTree, new: newTree },
    modules: [{ shown: request.pair[1], old, new: now }],
    changed: [],
    isEdited: () => true,
    root: normalise(packageAround(cwd)?.root ?? cwd),
    prose: [...folders].flatMap((folder) =>
      globSync(PROSE, { cwd: folder, absolute: true, deep: 5, ignore: "**/node_modules/**" }),
    ),
    notes: [],
    hidden: [],
    configs: [],
  };
}
