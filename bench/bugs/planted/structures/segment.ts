import type { u16 } from "arbitype";

export interface Segment {
  port: u16;
  sequence: u16;
  checksum: u16;
  window: u16;
}

export const isReset = ({ sequence, window }: Segment): boolean => !sequence && !window;

/** Bug: the sequence wraps round to the number that, with a closed window, means a reset. */
export const following = (segment: Segment): Segment => ({
  ...segment,
  sequence: Uint16Array.of(segment.sequence + 1)[0],
});
