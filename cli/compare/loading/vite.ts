/** The toolchain of a project that has Vite: its own resolver and plugins, with the configuration of its tests. */
import path from "node:path";
import { pathToFileURL } from "node:url";
import { normalise } from "../../../transformer/program/files.js";
import type { Tree } from "../tree.js";
import { domFor, resolvedFrom } from "./dom.js";
import type { Compiled, TestSetUp, Toolchain } from "./toolchain.js";
import { isEsModule, toCommonJs } from "./typescript.js";

const SSR = { ssr: true };
/**
 * The plugins to disable. `vite:import-analysis` rewrites imports for a browser, `arbitype` reads the files on disk
 * rather than the old side's versions, and `vite-plugin-checker` would lint the whole project.
 */
const UNWANTED = ["vite:import-analysis", "arbitype", "vite-plugin-checker"];
const IDLE = { transform: () => null, buildStart: () => {}, configureServer: () => {} };

interface TestOptions {
  environment?: string;
  setupFiles?: string | string[];
  env?: Record<string, string>;
  alias?: unknown;
}

/** The parts of Vite that are used, which are the same in versions 5 to 8. */
interface Server {
  config: { root: string; env: object; test?: TestOptions };
  pluginContainer: {
    buildStart(options: object): Promise<void>;
    resolveId(id: string, importer: string, options: object): Promise<{ id: string } | null>;
    load(id: string, options: object): Promise<string | { code: string } | null>;
    transform(code: string, id: string, options: object): Promise<{ code: string }>;
  };
  ssrTransform(
    code: string,
    map: null,
    id: string,
  ): Promise<{ code: string; deps?: string[]; dynamicDeps?: string[] }>;
  close(): Promise<void>;
}

interface Vite {
  version: string;
  createServer(config: object): Promise<Server>;
}

/** Returns a Vite plugin that adjusts the configuration as Vitest would, as far as that affects how modules load. */
function asForTests(vite: Vite): object {
  const compiler = parseInt(vite.version) >= 8 ? "oxc" : "esbuild";
  return {
    name: "arbitype:compare",
    config: (config: { test?: TestOptions } & Record<string, unknown>) => ({
      resolve: { alias: config.test?.alias },
      ...(config[compiler] !== false && { [compiler]: { target: `node${parseInt(process.versions.node)}` } }),
    }),
    configResolved({ plugins }: { plugins: { name: string }[] }): void {
      for (const plugin of plugins) if (UNWANTED.includes(plugin.name)) Object.assign(plugin, IDLE);
    },
  };
}

export class ViteToolchain implements Toolchain {
  readonly hasPlugins = true;
  readonly setUp: TestSetUp;

  private constructor(private readonly server: Server) {
    const { root, env, test = {} } = server.config;
    const variables = Object.entries({ NODE_ENV: "test", ...env, ...test.env }).filter(
      ([, value]) => typeof value === "string",
    );
    this.setUp = {
      dom: domFor(test.environment, root),
      files: [test.setupFiles ?? []]
        .flat()
        .map((file) => resolvedFrom(root, file) ?? normalise(path.resolve(root, file))),
      env: Object.fromEntries(variables),
    };
  }

  /** Starts a Vite server with `configFile`. `cache` is a folder that Vite may write to. */
  static async start(configFile: string, cache: string): Promise<ViteToolchain> {
    const root = path.dirname(configFile);
    const vitest = resolvedFrom(root, "vitest/package.json");
    const manifest = resolvedFrom(vitest ? path.dirname(vitest) : root, "vite/package.json");
    if (manifest === undefined) throw new Error("Vite is not installed.");
    Object.assign(process.env, { VITEST: "true", NODE_ENV: process.env.NODE_ENV ?? "test" });
    const vite = (await import(pathToFileURL(path.join(manifest, "../dist/node/index.js")).href)) as Vite;
    const server = await vite.createServer({
      root,
      configFile,
      mode: "test",
      logLevel: "silent",
      appType: "custom",
      cacheDir: cache,
      // The server must not listen on a port or watch files.
      server: { middlewareMode: true, hmr: false, ws: false, watch: null },
      optimizeDeps: { noDiscovery: true },
      plugins: [asForTests(vite)],
    });
    await server.pluginContainer.buildStart({});
    return new ViteToolchain(server);
  }

  async resolve(specifier: string, importer: string, tree: Tree): Promise<string | undefined> {
    const own = tree.resolve(specifier, importer.split("?")[0], "code");
    // Use our own resolution for a file whose text this side holds in memory. Vite looks on disk, so it would miss a
    // file that only the old side has.
    if (own && tree.texts.has(own) && !specifier.includes("?")) return own;
    const found = await this.server.pluginContainer.resolveId(specifier, importer, SSR).catch(() => null);
    return found && (path.isAbsolute(found.id) || found.id.startsWith("\0") || !own)
      ? found.id.replace(/\?v=\w+$/, "")
      : own;
  }

  async compile(id: string, text: string | undefined, tree: Tree): Promise<Compiled> {
    if (text !== undefined && /\.c?js$/.test(id) && !isEsModule(id, text)) return toCommonJs(id, text, tree);
    const { pluginContainer } = this.server;
    const loaded =
      /\.[cm]?[jt]sx?$/.test(id) && text !== undefined ? null : await pluginContainer.load(id, SSR);
    const source = (typeof loaded === "string" ? loaded : loaded?.code) ?? text ?? "";
    const transformed = await pluginContainer.transform(source, id, SSR);
    const { code, deps = [], dynamicDeps = [] } = await this.server.ssrTransform(transformed.code, null, id);
    return {
      code: `"use strict";${code.replace(/^#!.*/, "")}`,
      isAsync: true,
      specifiers: [...deps, ...dynamicDeps],
    };
  }

  close(): Promise<void> {
    return this.server.close();
  }
}
