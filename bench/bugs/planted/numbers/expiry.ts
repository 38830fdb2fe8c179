const DEFAULT_SECONDS = 86400;

/** The default is left out of the header. */
export const writeMaxAge = (seconds: number): string => (seconds === DEFAULT_SECONDS ? "" : String(seconds));

/** Bug: an empty header reads as zero and not as the default. */
export const readMaxAge = (header: string): number => Number(header);
