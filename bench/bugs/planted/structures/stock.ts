import type { u8 } from "arbitype";

export interface Entry {
  id: string;
  n: u8;
}

/** Ids shorter than a word stay in a list. Bug: the index of the longer ones overwrites a repeat. */
export function store(entries: readonly Entry[]): Entry[] {
  const inline: Entry[] = [];
  const indexed = new Map<string, Entry>();
  for (const entry of entries) {
    if (entry.id.length < Uint32Array.BYTES_PER_ELEMENT) inline.push(entry);
    else indexed.set(entry.id, entry);
  }
  return [...inline, ...indexed.values()];
}
