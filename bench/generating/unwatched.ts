/** The properties of `watching.ts` again. One that another file declares gets no probes. */
import type { u32 } from "arbitype";

export const half = (n: number): { part: number } | null => (n % 2 === 0 ? { part: n / 2 } : null);
export const rare = (n: number): { part: number } | null => (n % 100_003 === 77 ? { part: n / 2 } : null);

export function healthy(n: u32): boolean {
  const result = half(n);
  return result === null || result.part * 2 === n;
}

export function thin(n: u32): boolean {
  const result = rare(n);
  return result === null || result.part * 2 === n;
}
