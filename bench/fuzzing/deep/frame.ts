// A frame with a right checksum, a long enough payload and one opcode.
export interface Input {
  payload: Uint8Array;
  checksum: number;
}
export function holds({ payload, checksum }: Input): boolean {
  let sum = 0xffff;
  for (const byte of payload) sum = ((sum << 5) ^ (sum >>> 3) ^ byte) & 0xffff;
  if (sum !== checksum || payload.length < 6) return true;
  return payload[0] !== 0x7e || payload[5] !== payload[1] + 3;
}
