const PAGE_SHIFT = 12;

export const pageOf = (offset: number): number => offset >> PAGE_SHIFT;

/** Bug: a size that fills its last page gets one more. */
export const pagesFor = (bytes: number): number => pageOf(bytes) + 1;
