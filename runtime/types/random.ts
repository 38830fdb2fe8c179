/** A source of random bits. Any pure-rand generator is one. */
export interface Random {
  /** 32 random bits, as a signed integer. */
  next(): number;
}
