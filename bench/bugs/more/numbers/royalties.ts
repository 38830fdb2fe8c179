const WHOLE_IN_BASIS_POINTS = 10_000;

/** The gross that leaves the author `net`. Bug: two fees that take exactly everything are let through. */
export function grossFor(net: number, agent: number, publisher: number): number | undefined {
  if (Math.max(agent, publisher) >= WHOLE_IN_BASIS_POINTS) return undefined;
  const left = WHOLE_IN_BASIS_POINTS - agent - publisher;
  return left < 0 ? undefined : (net * WHOLE_IN_BASIS_POINTS) / left;
}
