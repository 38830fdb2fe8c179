// A set of numbers kept as half-open spans, whose constructor refuses any other form. `fault.name` picks a fault.
export interface Span {
  from: number;
  to: number;
}
export const fault = { name: "" };
export const FAULTS = ["searchSkipsOne", "unionLeavesTouching", "holeUsedOnce", "pieceStartsOver"];
const is = (name: string) => fault.name === name;

export const areApart = (spans: Span[]): boolean =>
  spans.every(({ from, to }, i) => from < to && (i === 0 || spans[i - 1].to < from));

// @derive Arbitrary
export class SpanSet {
  constructor(readonly spans: Span[]) {
    if (!areApart(spans)) throw new RangeError("Spans must rise, with a gap between each and the next.");
  }

  has(point: number): boolean {
    let [low, high] = [0, this.spans.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (point < this.spans[middle].from) high = middle;
      else if (point < this.spans[middle].to) return true;
      else low = middle + (is("searchSkipsOne") ? 2 : 1);
    }
    return false;
  }

  union(other: SpanSet): SpanSet {
    const merged: Span[] = [];
    for (const span of [...this.spans, ...other.spans].sort((a, b) => a.from - b.from)) {
      const last = merged.at(-1);
      if (last && (is("unionLeavesTouching") ? span.from < last.to : span.from <= last.to))
        last.to = Math.max(last.to, span.to);
      else merged.push({ ...span });
    }
    return new SpanSet(merged);
  }

  without({ spans: holes }: SpanSet): SpanSet {
    const pieces: Span[] = [];
    let next = 0;
    for (const span of this.spans) {
      let from = span.from;
      while (next < holes.length && holes[next].from < span.to) {
        const hole = holes[next];
        if (from < hole.from) pieces.push({ from: is("pieceStartsOver") ? span.from : from, to: hole.from });
        from = Math.max(from, hole.to);
        if (hole.to > span.to && !is("holeUsedOnce")) break;
        next++;
      }
      if (from < span.to) pieces.push({ from, to: span.to });
    }
    return new SpanSet(pieces);
  }
}

/** Each operation agrees with a scan of the spans. Membership changes only at their ends, so those are enough. */
export function agrees(a: SpanSet, b: SpanSet): boolean {
  const covers = ({ spans }: SpanSet, point: number) =>
    spans.some(({ from, to }) => from <= point && point < to);
  const [union, difference] = [a.union(b), a.without(b)];
  return [...a.spans, ...b.spans]
    .flatMap(({ from, to }) => [from, to])
    .every((point) => {
      const [inA, inB] = [covers(a, point), covers(b, point)];
      return union.has(point) === (inA || inB) && difference.has(point) === (inA && !inB);
    });
}
