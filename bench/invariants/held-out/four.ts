// A peephole optimiser for a stack machine, which takes verified programs only. `fault.name` picks a fault.
import type { i32 } from "arbitype";

export type Instruction =
  | { op: "push"; value: i32 }
  | { op: "input" }
  | { op: "add" }
  | { op: "subtract" }
  | { op: "copy" }
  | { op: "swap" }
  | { op: "drop" };
export const fault = { name: "" };
export const FAULTS = [
  "subtractCommutes",
  "dropCancelsOperator",
  "constantsNotSwapped",
  "subtractionsAssociate",
];
const is = (name: string) => fault.name === name;

export const STACK_EFFECTS: Record<Instruction["op"], [takes: number, gives: number]> = {
  push: [0, 1],
  input: [0, 1],
  add: [2, 1],
  subtract: [2, 1],
  copy: [1, 2],
  swap: [2, 2],
  drop: [1, 0],
};

/** The stack never runs out, and ends with the result alone. */
export function verifies(program: Instruction[]): boolean {
  let depth = 0;
  for (const { op } of program) {
    const [takes, gives] = STACK_EFFECTS[op];
    if (depth < takes) return false;
    depth += gives - takes;
  }
  return depth === 1;
}

function execute(program: Instruction[], input: number): number {
  const stack: number[] = [];
  for (const instruction of program) {
    const { op } = instruction;
    const [a, b] = stack.splice(stack.length - STACK_EFFECTS[op][0]);
    if (op === "push") stack.push(instruction.value);
    else if (op === "input") stack.push(input);
    else if (op === "add") stack.push((a + b) | 0);
    else if (op === "subtract") stack.push((a - b) | 0);
    else if (op === "copy") stack.push(a, a);
    else if (op === "swap") stack.push(b, a);
  }
  return stack[0];
}

const push = (value: number): Instruction => ({ op: "push", value: value | 0 });

/** How many instructions at the end of `code` to replace, and by what. */
function rewrite(code: Instruction[]): [count: number, by: Instruction[]] | undefined {
  const [a, b, c, last] = [-4, -3, -2, -1].map((index) => code.at(index));
  if (!c || !last) return undefined;
  if (b?.op === "push" && c.op === "push") {
    if (last.op === "add") return [3, [push(b.value + c.value)]];
    if (last.op === "subtract") return [3, [push(b.value - c.value)]];
    if (last.op === "swap") return [3, is("constantsNotSwapped") ? [b, c] : [c, b]];
  }
  if (a?.op === "push" && b?.op === "subtract" && c.op === "push" && last.op === "subtract") {
    return [4, [push(is("subtractionsAssociate") ? a.value - c.value : a.value + c.value), last]];
  }
  if (c.op === "swap" && (last.op === "add" || (last.op === "subtract" && is("subtractCommutes"))))
    return [2, [last]];
  if (last.op !== "drop" || c.op === "swap" || c.op === "drop") return undefined;
  const isOperator = c.op === "add" || c.op === "subtract";
  return [2, isOperator && !is("dropCancelsOperator") ? [last, last] : []];
}

export function optimise(program: Instruction[]): Instruction[] {
  const code: Instruction[] = [];
  for (const instruction of program) {
    code.push(instruction);
    const [count, by] = rewrite(code) ?? [0, []];
    code.splice(code.length - count, count, ...by);
  }
  return code;
}

/** The optimised program verifies, and has the same result. */
export function agrees(program: Instruction[], input: number): boolean {
  const optimised = optimise(program);
  return verifies(optimised) && execute(optimised, input) === execute(program, input);
}
