import type { i8, i16, u8, u32 } from "arbitype";

export interface Frame {
  time: u32;
  left: i16;
  channel: u8;
  right: i16;
  pan: i8;
}

/** Bug: with both samples and the pan at their lowest, no sign flips and the frame is taken for silence. */
export function isSilent({ left, right, pan }: Frame): boolean {
  const [flippedLeft, flippedRight] = Int16Array.of(-left, -right);
  return flippedLeft === left && flippedRight === right && Int8Array.of(-pan)[0] === pan;
}
