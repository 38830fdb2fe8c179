// html-entities changelog 2.3.1: some hexadecimal references are not decoded.
import { check } from "arbitype";
import type { Run, Untyped } from "../../property.js";

export const property =
  ({ decode }: Untyped) =>
  (text: string, marker: "x" | "X"): boolean => {
    const codes = [...text].map((character) => character.codePointAt(0)!);
    const hexadecimal = codes.map((code) => `&#${marker}${code.toString(16)};`).join("");
    return decode(hexadecimal) === decode(codes.map((code) => `&#${code};`).join(""));
  };

export const run: Run<typeof property> = (holds, options) =>
  check((text: string, marker: "x" | "X") => holds(text, marker), options);
