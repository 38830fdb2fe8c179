/** The loader for `node --require`. */
import "./node/install.js";
