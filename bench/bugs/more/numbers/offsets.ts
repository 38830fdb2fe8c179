/** Bug: the shift keeps the low word alone, so an offset with only high bits looks like the start. */
export const isAtStart = (offset: number): boolean => offset >>> 0 === 0;
