const TICKET = /^([A-Z]{2,5})-(\d{3,6})$/;

/** Bug: reads the whole match where the number's group was meant. */
export function ticketNumber(branch: string): number | undefined {
  const match = TICKET.exec(branch);
  return match ? Number(match[0]) : undefined;
}
