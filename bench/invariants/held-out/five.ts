// A queue of timers, kept as a binary heap in an array. `fault.name` picks a fault.
export interface Timer {
  name: string;
  due: number;
}
export const fault = { name: "" };
export const FAULTS = ["parentOffByOne", "sinksOneLevel", "missesLastChild", "cancelNeverRises"];
const is = (name: string) => fault.name === name;

export const isHeap = (timers: Timer[]): boolean =>
  timers.every(({ due }, i) => i === 0 || timers[(i - 1) >> 1].due <= due);

function rise(heap: Timer[], i: number): void {
  if (i === 0) return;
  const parent = (is("parentOffByOne") ? i : i - 1) >> 1;
  if (heap[parent].due <= heap[i].due) return;
  [heap[parent], heap[i]] = [heap[i], heap[parent]];
  rise(heap, parent);
}

function sink(heap: Timer[], i: number): void {
  const [left, right] = [2 * i + 1, 2 * i + 2];
  if (left >= heap.length) return;
  const hasRight = right < heap.length - (is("missesLastChild") ? 1 : 0);
  const child = hasRight && heap[right].due < heap[left].due ? right : left;
  if (heap[i].due <= heap[child].due) return;
  [heap[child], heap[i]] = [heap[i], heap[child]];
  if (!is("sinksOneLevel")) sink(heap, child);
}

export function schedule(timers: Timer[], timer: Timer): Timer[] {
  const heap = [...timers, timer];
  rise(heap, timers.length);
  return heap;
}

export function cancel(timers: Timer[], index: number): Timer[] {
  const heap = timers.slice(0, -1);
  if (index === heap.length) return heap;
  heap[index] = timers[heap.length];
  sink(heap, index);
  if (!is("cancelNeverRises")) rise(heap, index);
  return heap;
}

/** Scheduling a timer, and cancelling any one, leave a heap of the right timers. */
export function agrees(timers: Timer[], timer: Timer): boolean {
  const listed = (all: Timer[]) => JSON.stringify(all.map(({ name, due }) => `${due} ${name}`).sort());
  const isHeapOf = (heap: Timer[], expected: Timer[]) => isHeap(heap) && listed(heap) === listed(expected);
  return (
    isHeapOf(schedule(timers, timer), [...timers, timer]) &&
    timers.every((_, i) => isHeapOf(cancel(timers, i), timers.toSpliced(i, 1)))
  );
}
