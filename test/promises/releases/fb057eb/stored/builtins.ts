import * as a from "arbitype";
import { subject } from "./harness.js";

await subject("Date", (o, see) => a.check((x: Date) => see(x), o));
await subject("RegExp", (o, see) => a.check((x: RegExp) => see(x), o));
await subject("URL", (o, see) => a.check((x: URL) => see(x), o));
await subject("URLSearchParams", (o, see) => a.check((x: URLSearchParams) => see(x), o));
await subject("Error", (o, see) => a.check((x: Error) => see(x), o));
await subject("TypeError", (o, see) => a.check((x: TypeError) => see(x), o));
await subject("a.Duration", (o, see) => a.check((x: a.Duration) => see(x), o));
await subject("WeakMap<object, 1>", (o, see) => a.check((x: WeakMap<object, 1>) => see(x), o));
await subject("(x: WeakRef<{ a: a.u8 }>) => see(x.deref())", (o, see) => a.check((x: WeakRef<{ a: a.u8 }>) => see(x.deref()), o));
await subject("(x: a.Index) => see(x.index(1000))", (o, see) => a.check((x: a.Index) => see(x.index(1000)), o));
await subject("async (x: Promise<a.u8>) => see(await x)", (o, see) => a.check(async (x: Promise<a.u8>) => see(await x), o));
await subject("async (x: AsyncGenerator<a.u8>) => see(await x.next(), await x.next())", (o, see) => a.check(async (x: AsyncGenerator<a.u8>) => see(await x.next(), await x.next()), o));
await subject("(f: (n: number) => a.u8) => see(f(1), f(2), f(1))", (o, see) => a.check((f: (n: number) => a.u8) => see(f(1), f(2), f(1)), o));
await subject("(x: { get(key: string): boolean }) => see(x.get(\"a\"), x.get(\"b\"))", (o, see) => a.check((x: { get(key: string): boolean }) => see(x.get("a"), x.get("b")), o));
await subject("async (f: () => Promise<string>) => see(await f())", (o, see) => a.check(async (f: () => Promise<string>) => see(await f()), o));
