/** Once a table of this many slots is half full, only a share of the hashes is kept. */
const MOST_SLOTS = 2 ** 18;
const EMPTY = 0;

/**
 * A set of case hashes in bounded memory. Once full, it keeps only a sample, and `count` becomes an estimate. It is a
 * hand-written hash table, since adding to a `Set` costs as much as making a small case.
 */
export class Seen {
  count = 0;
  private slots = new Int32Array(0);
  private size = 0;
  /** One in `sampling` hashes is kept. It is a power of two. */
  private sampling = 1;

  /** Where `hash` is, or would go. */
  private slotOf(hash: number): number {
    const { slots } = this;
    let slot = (hash >>> 12) & (slots.length - 1);
    while (slots[slot] !== hash && slots[slot] !== EMPTY) slot = (slot + 1) & (slots.length - 1);
    return slot;
  }

  has(hash: number): boolean {
    return this.size > 0 && this.slots[this.slotOf(hash)] !== EMPTY;
  }

  /** Adds `hash` and returns whether it is new. A hash that sampling dropped counts as new again. */
  add(hash: number): boolean {
    if (2 * this.size >= this.slots.length) this.makeRoom();
    if (this.has(hash)) return false;
    if (this.keep(hash)) this.count += this.sampling;
    return true;
  }

  private keep(hash: number): boolean {
    if (hash === EMPTY || (hash & (this.sampling - 1)) !== 0) return false;
    this.slots[this.slotOf(hash)] = hash;
    this.size++;
    return true;
  }

  private makeRoom(): void {
    const old = this.slots;
    if (old.length === MOST_SLOTS) this.sampling *= 2;
    this.slots = new Int32Array(Math.min(MOST_SLOTS, Math.max(1024, 4 * old.length)));
    this.size = 0;
    for (const hash of old) this.keep(hash);
  }
}
