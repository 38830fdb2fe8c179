import type { Dice } from "../choices/random.js";
import type { Source } from "../choices/source.js";
import type { Span } from "../choices/span.js";

export class Invariants {
  learn(_root: Span, _dice: Dice): void {}
  mend(_root: Span, _source: Source): void {}
}
