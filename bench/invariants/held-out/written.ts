import type { Random } from "../random.js";
import type { Timer } from "./five.js";
import { type Instruction, STACK_EFFECTS } from "./four.js";
import type { Shop } from "./one.js";
import type { Span } from "./three.js";
import { join, leaf, lengthOf, type Rope } from "./two.js";

const word = (random: Random): string => random.list(0, 12, () => random.pick([..."abcdefgh"])).join("");

export function shopArguments(random: Random): [Shop, string, string] {
  const ids = random.list(2, 6, (i) => `customer ${i}`);
  const otherThan = (id: string) => random.pick(ids.filter((other) => other !== id));
  const customers = ids.map((id) => ({ id, referredBy: random.flag() ? otherThan(id) : null }));
  const orders = random.list(0, 10, (id) => ({ id, customerId: random.pick(ids), shipped: random.flag() }));
  const kept = random.pick(ids);
  return [{ customers, orders }, kept, otherThan(kept)];
}

export function ropeArguments(random: Random): [Rope, number] {
  function ropeOf(leaves: number): Rope {
    if (leaves === 1) return leaf(word(random));
    const onLeft = random.int(1, leaves - 1);
    return join(ropeOf(onLeft), ropeOf(leaves - onLeft));
  }
  const rope = ropeOf(random.int(1, 12));
  return [rope, random.int(0, lengthOf(rope))];
}

export function spanArguments(random: Random): [{ spans: Span[] }, { spans: Span[] }] {
  function spans(): Span[] {
    let end = random.int(-10, 0);
    const next = () => (end += random.int(1, 8));
    return random.list(0, 6, () => ({ from: next(), to: next() }));
  }
  return [{ spans: spans() }, { spans: spans() }];
}

/** Picks among the instructions that the stack allows, then folds what is left into one result. */
export function programArguments(random: Random): [Instruction[], number] {
  const ops = Object.keys(STACK_EFFECTS) as Instruction["op"][];
  const program: Instruction[] = [];
  let depth = 0;
  function emit(op: Instruction["op"]): void {
    const [takes, gives] = STACK_EFFECTS[op];
    depth += gives - takes;
    program.push(op === "push" ? { op, value: random.int(-100, 100) } : { op });
  }
  for (let left = random.int(1, 30); left > 0 || depth === 0; left--) {
    emit(random.pick(ops.filter((op) => STACK_EFFECTS[op][0] <= depth)));
  }
  while (depth > 1) emit(random.pick(["add", "subtract"] as const));
  return [program, random.int(-100, 100)];
}

export function timerArguments(random: Random): [Timer[], Timer] {
  const timers: Timer[] = [];
  for (let i = 0, size = random.int(0, 20); i < size; i++) {
    timers.push({ name: word(random), due: (i === 0 ? 0 : timers[(i - 1) >> 1].due) + random.int(0, 10) });
  }
  return [timers, { name: word(random), due: random.int(-5, 40) }];
}
