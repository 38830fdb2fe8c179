/** The plugin for a configuration that is CommonJS. */
import arbitype from "./vite.mjs";

export = arbitype;
