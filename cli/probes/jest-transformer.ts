/**
 * Wraps all of a project's Jest transforms under `arbitype fuzz`. Files that those transforms skip, such as installed
 * packages, can then get probes too.
 */
import { rewriteText } from "../../transformer/hosts/rewriting.js";
import { SOURCE } from "../../transformer/program/files.js";
import { chained, load } from "../../transformer/hosts/jest/chain.js";
import { readFileSync } from "node:fs";
import type { TransformEntry, Transformer } from "../../transformer/hosts/jest/transformer.js";

/** One project's settings in the output of `jest --showConfig`. */
interface Shown {
  rootDir: string;
  displayName?: { name: string };
  transform: TransformEntry[];
  transformIgnorePatterns: string[];
}

/** `shown` is the path of a file that contains the output of `jest --showConfig`. */
function createTransformer({ shown }: { shown: string }): Transformer {
  const { configs } = JSON.parse(readFileSync(shown, "utf8")) as { configs: Shown[] };
  return chained({
    edit: (source, file) =>
      SOURCE.test(file) ? undefined : rewriteText(file, source, { loading: "require", watch: () => {} }),
    next(file, given) {
      const { rootDir, displayName } = given.config as Partial<Shown>;
      const { transform, transformIgnorePatterns } =
        configs.find((one) => one.rootDir === rootDir && one.displayName?.name === displayName?.name) ??
        configs[0];
      const matches = (pattern: string): boolean => new RegExp(pattern).test(file);
      const entry = transformIgnorePatterns.some(matches)
        ? undefined
        : transform.find(([pattern]) => matches(pattern));
      return entry && load(entry, { ...given, config: { ...given.config, transform } });
    },
  });
}

export = { createTransformer };
