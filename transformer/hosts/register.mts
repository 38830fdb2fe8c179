/** The loader for `node --import`. */
import "./node/install.js";
