import type { u8 } from "arbitype";

export type Tree = u8 | { left: Tree; right: Tree };

/** Each leaf's path as bits after a leading one. */
export const codes = (tree: Tree, path = 1): number[] =>
  typeof tree === "number" ? [path] : [...codes(tree.left, path * 2), ...codes(tree.right, path * 2 + 1)];

/** Bug: a long path does not fit in a byte. */
export const codeTable = (tree: Tree): Uint8Array => Uint8Array.from(codes(tree));
