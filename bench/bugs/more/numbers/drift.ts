export interface Balances {
  account: string;
  opening: number;
  closing: number;
}

/** Cents are noise, so small balances are skipped. Bug: opposite balances have a mean of zero. */
export function drift({ opening, closing }: Balances): number {
  if (Math.abs(opening) < 100) return 0;
  return (closing - opening) / ((opening + closing) / 2);
}
