import type { Choice, Span } from "../choices/span.js";

/** Past this many hashes, only a share of them is kept. */
const CAPACITY = 2 ** 17;

const float = new Float64Array(1);
const words = new Int32Array(float.buffer);

function combine(hash: number, word: number): number {
  const mixed = Math.imul(hash ^ word, 0x9e3779b1);
  return mixed ^ (mixed >>> 15);
}

function hashChoice(hash: number, choice: Choice): number {
  if (typeof choice === "string") {
    for (let at = 0; at < choice.length; at++) hash = combine(hash, choice.charCodeAt(at));
    return combine(hash, -choice.length);
  }
  float[0] = typeof choice === "bigint" ? Number(choice % 9007199254740881n) : choice;
  return combine(combine(hash, words[0]), words[1]);
}

/** Equal for equal choices. */
export function hashOf(spans: readonly Span[], hash = 1): number {
  hash = combine(hash, spans.length);
  for (const { choice, children } of spans) {
    if (choice !== undefined) hash = hashChoice(hash, choice);
    if (choice === undefined || children.length > 0) hash = hashOf(children, hash);
  }
  return hash;
}

/** Equal for trees with the same arms and lengths, whatever their leaves hold. */
export function shapeOf(spans: readonly Span[], hash = 1): number {
  hash = combine(hash, spans.length);
  for (const { choice, children } of spans) {
    if (children.length > 0) hash = shapeOf(children, combine(hash, (choice as number) ?? 0));
    else hash = combine(hash, typeof choice === "string" ? choice.length : 0);
  }
  return hash;
}

/** The hashes of some cases, in bounded memory. Once it is full it keeps a sample, and its count is an estimate. */
export class Seen {
  count = 0;
  private readonly hashes = new Set<number>();
  /** One hash in so many is kept. */
  private sampling = 1;

  has(hash: number): boolean {
    return this.hashes.has(hash);
  }

  /** Whether it is new, as far as is known. */
  add(hash: number): boolean {
    const { hashes } = this;
    if (hash % this.sampling !== 0) return true;
    if (hashes.size === hashes.add(hash).size) return false;
    this.count += this.sampling;
    if (hashes.size > CAPACITY) {
      this.sampling *= 2;
      for (const kept of hashes) if (kept % this.sampling !== 0) hashes.delete(kept);
    }
    return true;
  }
}
