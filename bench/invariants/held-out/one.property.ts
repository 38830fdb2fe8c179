import { assume, check } from "arbitype";
import type { Run } from "../run.js";
import { agrees, canMerge, type Shop } from "./one.js";

export const run: Run = (options) =>
  check((shop: Shop, kept: string, dropped: string) => {
    assume(canMerge(shop, kept, dropped));
    return agrees(shop, kept, dropped);
  }, options);
