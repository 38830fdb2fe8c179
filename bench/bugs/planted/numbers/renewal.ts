/** Bug: a day that the next year lacks rolls into the following month. */
export function renewal(start: Date): Date {
  const next = new Date(start);
  next.setUTCFullYear(start.getUTCFullYear() + 1);
  return next;
}
