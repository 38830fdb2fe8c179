/** Scrambles a byte for a zero-terminated field. Bug: one byte scrambles to the terminator. */
export const scramble = (byte: number): number => (byte * 37 + 11) & 0xff;
