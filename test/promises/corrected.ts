/**
 * A corrected wrong result is no break. Each that changes what a release stored or did is listed here, with its reason.
 * Where a user has to act, docs/editions.md gives the step.
 */
interface Correction {
  commit: string;
  reason: string;
  /** `subject` is that of a stored line, with its value. Or it is a block of the manual, with its verdict. */
  applies?(subject: string, result: string): boolean;
}

const fieldOf = (value: string, key: string): number =>
  Number(new RegExp(`"${key}":(\\d+)`).exec(value)?.[1]);

/** What a value of each of these static types looks like. */
const INPUT_TYPES: Record<string, RegExp | undefined> = {
  "z.input<typeof $> of n.catch(0)": /^\d/,
  "z.input<typeof $> of z.object({ p: n.catch(0) })": /"p":\d/,
  "z.input<typeof $> of z.object({ p: z.coerce.number<number>().int().min(1) })": /"p":\d/,
  "v.InferInput<typeof $> of v.object({ p: v.fallback(n, 1) })": /"p":\d/,
  "z.input<typeof $> of z.coerce.number()": /^[-\d]/,
  "z.input<typeof $> of z.coerce.string()": /^"/,
};

const CORRECTED: Correction[] = [
  {
    commit: "f086a7d",
    reason: "A type from Yup or Effect had only its static type, so it gave values that its schema refuses.",
    applies: (subject, value) =>
      subject === "y.InferType<typeof $> of y.number().required().min(1).max(5)"
        ? Number(value) < 1 || Number(value) > 5
        : subject === "typeof $.Type of E.Int" && !Number.isSafeInteger(Number(value)),
  },
  {
    commit: "f086a7d",
    reason:
      "`Omit`, `Partial` and `Required` lost the refinement of the whole, so they gave fields that it refuses together.",
    applies: (subject, value) =>
      subject.includes("r.from <= r.to") &&
      // A long value is kept only in part, without its `to`.
      (fieldOf(value, "from") > fieldOf(value, "to") ||
        (subject.startsWith("Required") && value.includes("..."))),
  },
  {
    commit: "28476c4",
    reason: "The input of a coercion or a fallback could lack its static type.",
    applies: (subject, value) => INPUT_TYPES[subject]?.test(value) === false,
  },
  {
    commit: "28476c4",
    reason:
      "A stored text that a codec reads as a date was replayed as that date's own text, and not as it was stored.",
    applies: (subject, value) => subject.startsWith("z.input<typeof $> of z.codec") && value.endsWith('Z"'),
  },
  // These two change nothing that was recorded.
  {
    commit: "f086a7d",
    reason: "A case whose code wrote to `Object.prototype` passed, and spoilt the cases after it.",
  },
  {
    commit: "28476c4",
    reason: "Without the standard library, every array was generated as `{}`. That is now an error.",
  },
];

export function isCorrected(commit: string, subject: string, result: string): boolean {
  return CORRECTED.some((one) => one.commit === commit && one.applies?.(subject, result));
}
