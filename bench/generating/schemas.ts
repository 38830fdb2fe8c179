/** What it costs to generate from a Zod schema, against the equal plain type. */
import { check, forAll, type Int, type Options, type Size } from "arbitype";
import { z } from "zod";
import { amount, times } from "../report/figures.js";
import { interleave, time } from "../statistics.js";
import type { Suite } from "../suite.js";

const CASES = 5000;

export const Order = z.object({
  id: z.int().min(1).max(1e6),
  state: z.enum(["open", "paid", "sent"]),
  note: z.string().max(40).optional(),
  lines: z.array(z.object({ sku: z.string().min(1).max(12), count: z.int().min(1).max(99) })).max(20),
});

interface PlainOrder {
  id: Int<1, 1e6>;
  state: "open" | "paid" | "sent";
  note?: Size<string, 0, 40> | undefined;
  lines: Size<{ sku: Size<string, 1, 12>; count: Int<1, 99> }[], 0, 20>;
}

export const schemas: Suite = ({ rounds, wants }) => {
  const options: Options = { seed: 1, cases: CASES, persist: false };
  // Without this check, a schema that is not followed would only look fast.
  forAll((order: z.infer<typeof Order>) => Order.safeParse(order).success, { seed: 1, persist: false });
  const measures = [
    () => check((_order: PlainOrder) => true, options),
    () => check((_order: z.infer<typeof Order>) => true, options),
  ].map((work) => () => time(work));
  const rows = ["an order"].filter(wants).map((name) => {
    const [plain, schema] = interleave(rounds, measures);
    return [name, amount(plain), amount(schema), times(schema / plain)];
  });
  return {
    tables: [
      [
        [`Milliseconds for ${amount(CASES)} cases`, "Plain type", "Schema, with its `validate`", "Ratio"],
        ...rows,
      ],
    ],
  };
};
