import { planOf, type Node } from "../choices/span.js";
import { Floats } from "../strategies/numbers/floats.js";
import { isSimplest } from "./order.js";
import { searchDown } from "./searches.js";
import { Verdict, type Shrinker, type Shrinking } from "./shrinker.js";

/** Shortens the float that all of `nodes` hold. 0.5731 becomes 1 or 0.6 or 0.57, whichever first fails. */
export function* shortenFloat(shrinker: Shrinker, nodes: readonly Node[]): Shrinking {
  const floats = nodes[0].span.strategy as Floats;
  let value = nodes[0].span.choice as number;
  function* attempt(wanted: number): Shrinking<Verdict> {
    const candidate = floats.round(wanted);
    if (!floats.has(candidate)) return Verdict.Void;
    const verdict = yield* shrinker.attempt(nodes.map((node) => [node, planOf(candidate)]));
    if (verdict === Verdict.Kept) value = candidate;
    return verdict;
  }
  const signed = (digits: bigint, exponent: number): Shrinking<Verdict> =>
    attempt(Math.sign(value) * Number(`${digits}e${exponent}`));

  const plain = [floats.simplest(), 1, -1, Math.abs(value)];
  const finite = Number.isFinite(value) ? [] : [floats.max, floats.min, Infinity, -Infinity];
  const halves = Number.isInteger(value) ? [] : [0.1, 0.5, Math.sign(value) * (Math.abs(value) % 1)];
  for (const candidate of [...plain, ...finite, ...halves]) yield* attempt(candidate);
  // The passes for integers handle a safe integer, and a non-finite value has no digits to shorten.
  if (!Number.isFinite(value) || Number.isSafeInteger(value)) return;

  // Bring the exponent toward 0, first with the digits replaced by 1 (3.7e50 to 1e20), then keeping them (3.7e20).
  for (const keepsDigits of [false, true]) {
    const { digits, exponent } = floats.decimal(value);
    const places = String(digits).length - 1;
    const order = exponent + places;
    const direction = Math.sign(order);
    yield* searchDown(BigInt(Math.abs(order) + 1), (n) =>
      keepsDigits ? signed(digits, direction * Number(n) - places) : signed(1n, direction * Number(n)),
    );
  }
  if (Math.abs(value) > Number.MAX_SAFE_INTEGER) yield* attempt(Math.sign(value) * Number.MAX_SAFE_INTEGER);

  const { digits, exponent } = floats.decimal(value);
  rounding: for (let dropped = String(digits).length; dropped > 0; dropped--) {
    const kept = digits / 10n ** BigInt(dropped);
    for (const rounded of [kept, kept + 1n])
      if ((yield* signed(rounded, exponent + dropped)) === Verdict.Kept) break rounding;
  }
  if (Number.isSafeInteger(value)) return;
  const last = floats.decimal(value);
  // Try 0.41 in place of 0.40, since a rounder value, such as a whole number, may pass and mislead the search.
  yield* searchDown(last.digits, (n) => signed(n % 10n === 0n ? n + 1n : n, last.exponent));
}

export function* shortenFloats(shrinker: Shrinker): Shrinking {
  for (const node of shrinker.each((span) => span.strategy instanceof Floats && !isSimplest(span)))
    yield* shortenFloat(shrinker, [node]);
}

/** Divides all huge floats by one power of ten. `(1e290, 1e306)` becomes `(1, 1e16)` if their ratio is what fails. */
export function* scaleFloats(shrinker: Shrinker): Shrinking {
  const isVast = (size: number): boolean => size > Number.MAX_SAFE_INTEGER && size < Infinity;
  const nodes = shrinker.nodes.filter(
    ({ span }) => span.strategy instanceof Floats && isVast(Math.abs(span.choice as number)),
  );
  if (nodes.length < 2) return;
  const parts = nodes.map(({ span }) => (span.choice as number).toExponential().split("e"));
  const room = parts.reduce((least, [, exponent]) => Math.min(least, Number(exponent)), Infinity);
  yield* searchDown(BigInt(room), (left) =>
    shrinker.attempt(
      nodes.map((node, at) => [
        node,
        planOf(Number(`${parts[at][0]}e${Number(parts[at][1]) - room + Number(left)}`)),
      ]),
    ),
  );
}
