/** Quick hashes of choices. They are never stored. */
import type { Choice } from "./span.js";

const float = new Float64Array(1);
const words = new Int32Array(float.buffer);

export function combine(hash: number, word: number): number {
  const mixed = Math.imul(hash ^ word, 0x9e3779b1);
  return mixed ^ (mixed >>> 15);
}

export function hashChoice(hash: number, choice: Choice): number {
  if (typeof choice === "string") {
    for (let at = 0; at < choice.length; at++) hash = Math.imul(hash ^ choice.charCodeAt(at), 0x01000193);
    return combine(hash, ~choice.length);
  }
  if (typeof choice === "number" && choice === (choice | 0) && choice !== 0) return combine(hash, choice);
  float[0] = typeof choice === "bigint" ? Number(choice % 9007199254740881n) : choice;
  return combine(combine(hash, words[0]), words[1]);
}
