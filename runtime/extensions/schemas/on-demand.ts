/** The bulk of this extension. The build makes it a separate file, which loads when a member is first read. */
import { projected } from "./projection.js";
import { readStandard, standardStrategy } from "./standard.js";

export default { projected, readStandard, standardStrategy };
