import { type TextBug, textBug } from "../bug.js";

export const KNOWN_TEXT_BUGS: readonly TextBug[] = [
  textBug("colord", {
    alias: "text-colord",
    read: (lib, text) => lib.getFormat(text),
    examples: ["rgb(192 64 0)", "hsl(120, 50%, 40%)"],
    witness: "rgb(1e2 5 0)",
  }),
  textBug("ufo", {
    alias: "text-ufo",
    read: (lib, text) => lib.parseURL(text).pathname,
    examples: ["https://example.com/docs/intro?x=1#top"],
    witness: "https://test.com/t:est",
  }),
  textBug("semver", {
    alias: "text-semver",
    read: (lib, text) => lib.satisfies(...text.split(" "), { includePrerelease: true }),
    examples: ["1.4.2 ^1.2.0", "3.1.0-beta.2 >=3.0.0"],
    witness: "4.0.0-rc ^3.1.4",
  }),
  textBug("json5", {
    alias: "text-json5",
    read: (lib, text) => Object.keys(lib.parse(text)),
    examples: ["{name: 'a', sizes: [1, 2], on: true}"],
    witness: "{__proto__: 1}",
  }),
];
