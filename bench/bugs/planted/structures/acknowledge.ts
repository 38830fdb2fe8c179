/** Sets a bit for each packet and counts the bits. Bug: the mask is a single machine word. */
export function acknowledged(packets: readonly number[]): number {
  const mask = new BigUint64Array(1);
  packets.forEach((_, position) => (mask[0] |= 1n << BigInt(position)));
  return packets.filter((_, position) => (mask[0] >> BigInt(position)) & 1n).length;
}
