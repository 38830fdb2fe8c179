import { appendFileSync } from "node:fs";
import { test } from "node:test";
import { forAll, type u8 } from "arbitype";
import { z } from "zod";
import { shown } from "./harness.js";
import { weigh } from "./weigh.js";
const Note = z.object({ text: z.string().max(6), pinned: z.boolean().optional() });
test("weighs", () => {
  forAll((items: { size: u8; tags: Set<string> }[], note: z.infer<typeof Note>, at: Date | null) => {
    if (process.env.LOG) appendFileSync(process.env.LOG, shown([items, note, at]) + "\n");
    weigh(items, note.text);
  });
});
