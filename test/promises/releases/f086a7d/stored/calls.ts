import * as a from "arbitype";
import { subject } from "./harness.js";
class Stack { items: number[] = []; push(n: a.u8) { this.items.push(n); } pop() { return this.items.pop(); } clear(all?: boolean) { if (all) this.items = []; } }
class Files { count = 0; open(): { id: number } { return { id: this.count++ }; } close(file: a.Returned<{ id: number }>) { return file.id; } }
class Counter { n = 0; async add(n: a.u8) { return (this.n += n); } }
async function race(s: a.Scheduler, options?: object) {
  const order: unknown[] = [];
  const api = s.wrap({ get: async (n: number) => n }, options);
  await s.run(Promise.all([1, 2, 3, 4].map((n) => api.get(n).then((got) => order.push(got), () => order.push(-n)))));
  return order;
}
await subject("(calls: a.Calls<Stack>) => see(calls.map(({ method, args }) => [method, args]))", (o, see) => a.check((calls: a.Calls<Stack>) => see(calls.map(({ method, args }) => [method, args])), o));
await subject("(calls: a.Calls<Stack, \"push\">) => see(calls.map(({ args }) => args))", (o, see) => a.check((calls: a.Calls<Stack, "push">) => see(calls.map(({ args }) => args)), o));
await subject("(calls: a.Calls<Map<a.u8, string>, \"set\" | \"get\">) => see(calls.map(({ method, args }) => [method, args]))", (o, see) => a.check((calls: a.Calls<Map<a.u8, string>, "set" | "get">) => see(calls.map(({ method, args }) => [method, args])), o));
await subject("(calls: a.Calls<Files>) => { const files = new Files(); return see(calls.map((call) => call.on(files))); }", (o, see) => a.check((calls: a.Calls<Files>) => { const files = new Files(); return see(calls.map((call) => call.on(files))); }, o));
await subject("async (s: a.Scheduler) => see(await race(s))", (o, see) => a.check(async (s: a.Scheduler) => see(await race(s)), o));
await subject("async (s: a.Scheduler, n: a.u8) => see(n, await race(s, { mayReject: true }))", (o, see) => a.check(async (s: a.Scheduler, n: a.u8) => see(n, await race(s, { mayReject: true })), o));
await subject("async (s: a.Scheduler) => see(await race(s, { mayBeSlow: true }))", (o, see) => a.check(async (s: a.Scheduler) => see(await race(s, { mayBeSlow: true })), o));
await subject("async (s: a.Scheduler) => see(await race(s, { mayArriveLate: true }))", (o, see) => a.check(async (s: a.Scheduler) => see(await race(s, { mayArriveLate: true })), o));
await subject("async (s: a.Scheduler, calls: a.Calls<Counter>) => { await s.linearizable(calls, () => new Counter()); return see(calls.map(({ args }) => args)); }", (o, see) => a.check(async (s: a.Scheduler, calls: a.Calls<Counter>) => { await s.linearizable(calls, () => new Counter()); return see(calls.map(({ args }) => args)); }, o));
