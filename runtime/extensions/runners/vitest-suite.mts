/** Where Vitest has these up to 4.0. Later versions warn of this entry or lack it, so it is loaded only on demand. */
export { getCurrentSuite, getHooks } from "vitest/suite";
