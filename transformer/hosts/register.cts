/** The loader for `--require`. */
import "./register.mjs";
