import * as a from "arbitype";
import { subject } from "./harness.js";
// @derive Arbitrary
class Span { note?: string; constructor(readonly from: a.u8, readonly to: a.u8) { if (from > to) throw new RangeError(); } }
abstract class Shape { abstract size: number }
// @derive Arbitrary
class Square extends Shape { constructor(public size: a.u8) { super(); } }
type Slug = string & { __brand: "Slug" };
// @derive Arbitrary
export function slugOf(title: string): Slug { return title.toLowerCase() as Slug; }
interface Pair { low: number; high: number }
a.register<Pair>(a.tuple(a.integer({ min: 0, max: 9 }), a.integer({ min: 0, max: 9 })).map(([low, more]) => ({ low, high: low + more })));
class Plain { constructor(readonly n: a.u8, readonly s?: string) {} }
const small = a.integer({ min: 0, max: 99 });
await subject("Span", (o, see) => a.check((x: Span) => see(x), o));
await subject("Span[]", (o, see) => a.check((x: Span[]) => see(x), o));
await subject("Shape", (o, see) => a.check((x: Shape) => see(x), o));
await subject("Slug", (o, see) => a.check((x: Slug) => see(x), o));
await subject("Map<Slug, Span>", (o, see) => a.check((x: Map<Slug, Span>) => see(x), o));
await subject("Record<Slug, a.u8>", (o, see) => a.check((x: Record<Slug, a.u8>) => see(x), o));
await subject("Pair", (o, see) => a.check((x: Pair) => see(x), o));
await subject("Pair | Span", (o, see) => a.check((x: Pair | Span) => see(x), o));
await subject("(x = a.draw(small.map(String))) => see(x)", (o, see) => a.check((x = a.draw(small.map(String))) => see(x), o));
await subject("(x = a.draw(small.filter((n) => n % 2 === 1))) => see(x)", (o, see) => a.check((x = a.draw(small.filter((n) => n % 2 === 1))) => see(x), o));
await subject("(x = a.draw(small.flatMap((n) => a.array(small, { size: n % 4 })))) => see(x)", (o, see) => a.check((x = a.draw(small.flatMap((n) => a.array(small, { size: n % 4 })))) => see(x), o));
await subject("(x = a.draw(a.oneOf(a.just({ a: 1 }), a.just(\"b\"), small))) => see(x)", (o, see) => a.check((x = a.draw(a.oneOf(a.just({ a: 1 }), a.just("b"), small))) => see(x), o));
await subject("(x = a.draw(a.oneOf(small.map((n) => -n), small))) => see(x)", (o, see) => a.check((x = a.draw(a.oneOf(small.map((n) => -n), small))) => see(x), o));
await subject("(x = a.draw(a.generate(() => [1]))) => see(x)", (o, see) => a.check((x = a.draw(a.generate(() => [1]))) => see(x), o));
await subject("(x = a.draw(a.float({ min: 0, max: 1 }))) => see(x)", (o, see) => a.check((x = a.draw(a.float({ min: 0, max: 1 }))) => see(x), o));
await subject("(x = a.draw(a.matching(/[a-z]{3}\\d?/))) => see(x)", (o, see) => a.check((x = a.draw(a.matching(/[a-z]{3}\d?/))) => see(x), o));
await subject("(x = a.draw(a.object({ n: small, s: a.any<string>() }))) => see(x)", (o, see) => a.check((x = a.draw(a.object({ n: small, s: a.any<string>() }))) => see(x), o));
await subject("(x = a.draw(a.array(small, { unique: true }))) => see(x)", (o, see) => a.check((x = a.draw(a.array(small, { unique: true }))) => see(x), o));
await subject("(x = a.draw(a.recursive<unknown>(small, (self) => a.array(self)))) => see(x)", (o, see) => a.check((x = a.draw(a.recursive<unknown>(small, (self) => a.array(self)))) => see(x), o));
await subject("(x = a.draw(a.anyWith<a.u8[]>({ size: 3 }))) => see(x)", (o, see) => a.check((x = a.draw(a.anyWith<a.u8[]>({ size: 3 }))) => see(x), o));
await subject("(x = a.draw(a.fromClass(Plain))) => see(x)", (o, see) => a.check((x = a.draw(a.fromClass(Plain))) => see(x), o));
await subject("(n: a.u8) => see(n, a.draw(small), a.draw(a.any<string>(), \"text\"))", (o, see) => a.check((n: a.u8) => see(n, a.draw(small), a.draw(a.any<string>(), "text")), o));
await subject("(t: a.TestCase, n: a.u8) => see(n, t.draw(small))", (o, see) => a.check((t: a.TestCase, n: a.u8) => see(n, t.draw(small)), o));
