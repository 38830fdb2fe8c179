/**
 * Vitest exports these from `vitest/suite` up to 4.0. Later versions warn about that entry or lack it, so this module
 * is loaded only on demand.
 */
export { getCurrentSuite, getHooks } from "vitest/suite";
