/** The fast-check adapter for ES modules. fast-check 4 declares incompatible classes for ESM and CommonJS. */
import type { Arbitrary } from "fast-check";
import * as bridge from "./fast-check.js";
import type { Strategy } from "./types/strategy.js";

/** A fast-check arbitrary that generates and shrinks as `strategy` does. */
export const toFastCheck = bridge.toFastCheck as unknown as <T>(strategy: Strategy<T>) => Arbitrary<T>;

/** A strategy that generates and shrinks as `arbitrary` does. */
export const fromFastCheck = bridge.fromFastCheck as unknown as <T>(arbitrary: Arbitrary<T>) => Strategy<T>;
