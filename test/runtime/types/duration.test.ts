import { expect, test } from "vitest";
import { any, check, Duration, type u32 } from "arbitype";

const MAX_SECS = 2n ** 64n - 1n;
const NANO = new Duration(0n, 1);

test.each<[Duration | undefined, string | undefined]>([
  [new Duration(1, 2_500_000_000), "3.5s"],
  [new Duration(MAX_SECS - 1n, 1_999_999_999), "18446744073709551615.999999999s"],
  [Duration.fromSecs(1.1), "1.1s"],
  [Duration.fromSecs(0.9999999999), "1s"],
  [Duration.fromMillis(1500n), "1.5s"],
  [Duration.fromMicros(10_000_001), "10.000001s"],
  [Duration.fromNanos(0), "0s"],
  [new Duration(0, 999_999_999).checkedAdd(NANO), "1s"],
  [Duration.MAX.checkedAdd(NANO), undefined],
  [new Duration(1).checkedSub(NANO), "0.999999999s"],
  [Duration.ZERO.checkedSub(NANO), undefined],
  [new Duration(1, 600_000_000).checkedMul(2), "3.2s"],
  [Duration.MAX.checkedMul(2n), undefined],
  [new Duration(1).checkedDiv(3), "0.333333333s"],
  [NANO.checkedDiv(0), undefined],
  [Duration.MAX.saturatingAdd(NANO), String(Duration.MAX)],
  [NANO.saturatingSub(Duration.MAX), "0s"],
])("result %# is exact", (duration, text) => {
  expect(duration?.toString()).toBe(text);
});

test("it converts and compares", () => {
  const duration = new Duration(2n, 500_000);
  expect([duration.toSecs(), duration.toMillis(), duration.toNanos()]).toEqual([
    2.0005,
    2000.5,
    2_000_500_000n,
  ]);
  expect(JSON.stringify(duration)).toBe('{"secs":"2","nanos":500000}');
  const almost = Duration.MAX.saturatingSub(NANO);
  expect([almost.compare(Duration.MAX), almost.compare(almost), Duration.MAX.compare(almost)]).toEqual([
    -1, 0, 1,
  ]);
  expect([almost < Duration.MAX, almost.equals(Duration.MAX), Duration.ZERO.isZero()]).toEqual([
    true,
    false,
    true,
  ]);
});

test.each([
  () => new Duration(MAX_SECS + 1n),
  () => new Duration(MAX_SECS, 1e9),
  () => new Duration(-1),
  () => new Duration(0.5),
  () => new Duration(0, NaN),
  () => Duration.fromMillis(-1),
  () => Duration.fromSecs(Infinity),
  () => Duration.fromSecs(2 ** 64),
  () => NANO.checkedMul(-1),
])("%s throws RangeError", (make) => {
  expect(make).toThrow(RangeError);
});

test("generated durations reach both ends, and none is rejected", () => {
  expect(any<Duration>().sample(256, { seed: 1 })).toEqual(
    expect.arrayContaining([Duration.ZERO, Duration.MAX]),
  );
  expect(check((_d: Duration) => true, { cases: 2000, maxRejects: 0 }).ok).toBe(true);
});

test("checked arithmetic undoes itself", () => {
  const result = check((a: Duration, b: Duration, n: u32) => {
    expect(a.checkedAdd(b)?.checkedSub(b) ?? a).toEqual(a);
    expect(a.checkedMul(n)?.checkedDiv(n) ?? a).toEqual(a);
  });
  expect(result.cause).toBeUndefined();
});

test("it shrinks to the first failing duration", () => {
  expect(check((d: Duration) => d.isZero()).counterexample).toEqual([NANO]);
  expect(check((d: Duration) => d.secs < 1000n).counterexample).toEqual([new Duration(1000)]);
});
