// iconv-lite changelog 0.4.19: ISO 8859-1 turns a character that it lacks into another letter.
import { check } from "arbitype";
import type { Run, Untyped } from "../../property.js";

export const property =
  ({ encode, decode }: Untyped) =>
  (text: string): boolean => {
    const back: string = decode(encode(text, "iso-8859-1"), "iso-8859-1");
    return text.split("").every((unit, at) => back[at] === unit || back[at] === "?");
  };

export const run: Run<typeof property> = (holds, options) => check((text: string) => holds(text), options);
