/** Adds arbitype to a Jest configuration that is built in code. */
import type { RunnerOptions } from "../../program/config/plugin-options.js";

export const JEST_ENTRY = "arbitype/jest";

/**
 * Returns a file pattern for our `transform` entry that differs from the `taken` ones. If the project has no
 * `transform`, the pattern matches JavaScript too, since adding any entry turns off Jest's default transform.
 */
export function patternFor(taken: readonly string[] | undefined): string {
  let pattern = taken ? String.raw`\.[cm]?tsx?$` : String.raw`\.[cm]?[jt]sx?$`;
  while (taken?.includes(pattern)) pattern = `(?:${pattern})`;
  return pattern;
}

interface JestConfig {
  transform?: Record<string, unknown>;
  dependencyExtractor?: string;
  projects?: (string | JestConfig)[];
}

function extended(config: JestConfig, options: RunnerOptions): JestConfig {
  const { transform, projects } = config;
  if (projects)
    return {
      ...config,
      projects: projects.map((one) => (typeof one === "string" ? one : extended(one, options))),
    };
  if (Object.values(transform ?? {}).some((entry) => [entry].flat()[0] === JEST_ENTRY)) return config;
  const taken = transform && Object.keys(transform);
  const entry = [JEST_ENTRY, { ...options, compile: taken?.length === 0 }];
  return {
    dependencyExtractor: JEST_ENTRY,
    ...config,
    transform: { [patternFor(taken)]: entry, ...transform },
  };
}

/**
 * Returns `config` with arbitype added before its other transforms. `config` may be an object, a promise, or a function
 * that returns either.
 */
export function withArbitype<Config>(config: Config, options: RunnerOptions = {}): Config {
  if (typeof config === "function")
    return (async (...args: unknown[]) => withArbitype(await config(...args), options)) as Config;
  if (config instanceof Promise) return config.then((value) => withArbitype(value, options)) as Config;
  return extended(config as JestConfig, options) as Config;
}
