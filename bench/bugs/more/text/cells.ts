/** Digits alone stay text, to keep leading zeros. Bug: hexadecimal, exponents and the like become numbers. */
export function parseCell(cell: string): string | number {
  const value = Number(cell);
  return /[a-z]/i.test(cell) && Number.isFinite(value) ? value : cell;
}
