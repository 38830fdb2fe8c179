const MINUTE = 60_000;

/** Bug: rounds to the nearest minute, so the last moments of a year are filed under the next. */
export const archiveYear = (at: Date): number =>
  new Date(Math.round(at.getTime() / MINUTE) * MINUTE).getUTCFullYear();
