import { assume, check } from "arbitype";
import type { Run } from "../run.js";
import { agrees, isHeap, type Timer } from "./five.js";

export const run: Run = (options) =>
  check((timers: Timer[], timer: Timer) => {
    assume(isHeap(timers));
    return agrees(timers, timer);
  }, options);
