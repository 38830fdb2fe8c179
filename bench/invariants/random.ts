import { uniformInt } from "pure-rand/distribution/uniformInt";
import { xoroshiro128plus } from "pure-rand/generator/xoroshiro128plus";

/** The uniform choices that the written generators are made of. */
export interface Random {
  /** From `min` to `max`, both included. */
  int(min: number, max: number): number;
  flag(): boolean;
  pick<T>(items: readonly T[]): T;
  list<T>(minLength: number, maxLength: number, item: (index: number) => T): T[];
}

export function seeded(seed: number): Random {
  const generator = xoroshiro128plus(seed);
  // Neighbouring seeds start with nearly the same numbers.
  generator.jump();
  const int = (min: number, max: number): number => uniformInt(generator, min, max);
  return {
    int,
    flag: () => int(0, 1) === 1,
    pick: (items) => items[int(0, items.length - 1)],
    list: (minLength, maxLength, item) =>
      Array.from({ length: int(minLength, maxLength) }, (_, i) => item(i)),
  };
}
