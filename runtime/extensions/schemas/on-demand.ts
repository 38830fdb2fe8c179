/** The bulk of this extension. In the built package it is a file of its own, which loads when a member is first read. */
import { projected } from "./projection.js";
import { readStandard, standardStrategy } from "./standard.js";

export default { projected, readStandard, standardStrategy };
