/**
 * Matches text against pieces without backtracking. `RegExp` takes exponential time to reject "aaa...a" for `(a+)+b`,
 * and shrinking produces many such strings that almost match.
 */
import type { Piece } from "./pieces.js";

/** Whether a repeat in `piece` could split the same text in more than one way. */
export function mayBacktrack(piece: Piece, repeated = false): boolean {
  switch (piece.kind) {
    case "repeat":
      return (repeated && piece.least < piece.most) || mayBacktrack(piece.piece, repeated || piece.most > 4);
    case "choice":
    case "sequence":
      return (
        (repeated && piece.kind === "choice") || piece.pieces.some((part) => mayBacktrack(part, repeated))
      );
    case "capture":
    case "lookaround":
      return mayBacktrack(piece.piece, repeated);
    default:
      return false;
  }
}

export function hasBackreference(piece: Piece): boolean {
  return "pieces" in piece
    ? piece.pieces.some(hasBackreference)
    : "piece" in piece
      ? hasBackreference(piece.piece)
      : piece.kind === "reference";
}

function positionsFrom(first: number, text: readonly string[]): Set<number> {
  return new Set(Array.from({ length: text.length + 1 - first }, (_, at) => first + at));
}

/** Returns the positions where `piece` can end if it starts at one of `starts`. A backreference matches any text. */
function endsOf(piece: Piece, text: readonly string[], starts: Set<number>): Set<number> {
  if (starts.size === 0) return starts;
  const ends = new Set<number>();
  switch (piece.kind) {
    case "set":
      for (const at of starts) if (at < text.length && piece.members.has(text[at])) ends.add(at + 1);
      return ends;
    case "anchor": {
      const at = piece.end ? text.length : 0;
      return starts.has(at) ? ends.add(at) : ends;
    }
    case "sequence":
      return piece.pieces.reduce((reached, part) => endsOf(part, text, reached), starts);
    case "choice":
      return new Set(piece.pieces.flatMap((option) => [...endsOf(option, text, starts)]));
    case "capture":
      return endsOf(piece.piece, text, starts);
    case "reference":
      return positionsFrom(
        [...starts].reduce((least, at) => Math.min(least, at)),
        text,
      );
    case "boundary":
      return new Set([...starts].filter((at) => piece.liesBetween(text[at - 1], text[at])));
    case "lookaround": {
      if (piece.negate && hasBackreference(piece)) return starts;
      const behind = piece.isBehind ? endsOf(piece.piece, text, positionsFrom(0, text)) : undefined;
      const matchesAt = (at: number): boolean =>
        behind?.has(at) ?? endsOf(piece.piece, text, new Set([at])).size > 0;
      return new Set([...starts].filter((at) => matchesAt(at) !== piece.negate));
    }
    case "repeat":
      for (let count = 0; starts.size > 0; count++) {
        // Adds each position to `ends`, and continues only from those that are new. The others were already explored.
        if (count >= piece.least) starts = new Set([...starts].filter((at) => ends.size < ends.add(at).size));
        if (count === piece.most) break;
        starts = endsOf(piece.piece, text, starts);
      }
      return ends;
  }
}

/** Whether `piece` can match `text`. False is always right, but true may be wrong if there is a backreference. */
export function reaches(piece: Piece, text: readonly string[], partial: boolean): boolean {
  const ends = endsOf(piece, text, partial ? positionsFrom(0, text) : new Set([0]));
  return partial ? ends.size > 0 : ends.has(text.length);
}
