// A rope whose joins store their length. `fault.name` picks a fault.
export type Rope = { kind: "leaf"; text: string } | { kind: "join"; left: Rope; right: Rope; length: number };
export const fault = { name: "" };
export const FAULTS = [
  "splitSkipsTooLittle",
  "appendKeepsLength",
  "rotationKeepsLength",
  "doubleRotationSwaps",
];
const is = (name: string) => fault.name === name;
const SHORT_LEAF = 16;

export const lengthOf = (rope: Rope): number => (rope.kind === "leaf" ? rope.text.length : rope.length);
export const leaf = (text: string): Rope => ({ kind: "leaf", text });
export const join = (left: Rope, right: Rope): Rope => ({
  kind: "join",
  left,
  right,
  length: lengthOf(left) + lengthOf(right),
});
const textOf = (rope: Rope): string =>
  rope.kind === "leaf" ? rope.text : textOf(rope.left) + textOf(rope.right);
const depthOf = (rope: Rope): number =>
  rope.kind === "leaf" ? 0 : 1 + Math.max(depthOf(rope.left), depthOf(rope.right));

export const isMeasured = (rope: Rope): boolean =>
  rope.kind === "leaf" ||
  (rope.length === lengthOf(rope.left) + lengthOf(rope.right) &&
    isMeasured(rope.left) &&
    isMeasured(rope.right));

export function concat(a: Rope, b: Rope): Rope {
  if (lengthOf(a) === 0) return b;
  if (lengthOf(b) === 0) return a;
  if (a.kind === "leaf") return join(a, b);
  const { left, right } = a;
  if (right.kind === "leaf" && b.kind === "leaf" && lengthOf(right) + lengthOf(b) <= SHORT_LEAF) {
    const longer = leaf(right.text + b.text);
    return is("appendKeepsLength") ? { ...a, right: longer } : join(left, longer);
  }
  if (depthOf(a) <= depthOf(b) + 1) return join(a, b);
  if (right.kind === "join" && depthOf(right) > depthOf(left)) {
    const [first, second] = is("doubleRotationSwaps") ? [right.right, right.left] : [right.left, right.right];
    return join(join(left, first), join(second, b));
  }
  return is("rotationKeepsLength") ? { ...a, right: join(right, b) } : join(left, join(right, b));
}

export function split(rope: Rope, at: number): [Rope, Rope] {
  if (rope.kind === "leaf") return [leaf(rope.text.slice(0, at)), leaf(rope.text.slice(at))];
  const { left, right } = rope;
  if (at <= lengthOf(left)) {
    const [head, tail] = split(left, at);
    return [head, concat(tail, right)];
  }
  const skipped = is("splitSkipsTooLittle") && left.kind === "join" ? left.left : left;
  const [head, tail] = split(right, at - lengthOf(skipped));
  return [concat(left, head), tail];
}

/** Cutting a rope, and joining the parts the other way round, does what it does to a string. */
export function agrees(rope: Rope, position: number): boolean {
  const text = textOf(rope);
  const at = position % (text.length + 1);
  const [head, tail] = split(rope, at);
  const spells = (result: Rope, expected: string) => isMeasured(result) && textOf(result) === expected;
  return (
    spells(head, text.slice(0, at)) &&
    spells(tail, text.slice(at)) &&
    spells(concat(tail, head), text.slice(at) + text.slice(0, at))
  );
}
