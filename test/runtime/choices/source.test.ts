import { expect, test } from "vitest";
import { any, integer, type u8 } from "arbitype";
import { hashChoice } from "../../../runtime/choices/hash.js";
import { Rejection } from "../../../runtime/choices/rejection.js";
import { Source } from "../../../runtime/choices/source.js";
import { FRESH, planOf } from "../../../runtime/choices/span.js";
import { State } from "../../../runtime/choices/state.js";
import { NEUTRAL } from "../../../runtime/propose/profile.js";

const digits = integer(0, 9);

test("a case has the same values and hash with a tree, without one, and following its own tree", () => {
  const strategy = any<{ on: boolean; rows: { id: u8; note?: string }[] }>();
  for (let index = 0; index < 50; index++) {
    const [recorded, plain] = [Source.fresh(1, index, 0.2), new Source(undefined)];
    for (const source of [recorded, plain]) source.restart(1, index, NEUTRAL, 0.2);
    const value = strategy.generate(recorded);
    const following = Source.following(recorded.tree.roots);
    for (const source of [plain, following])
      expect([strategy.generate(source), source.tally.hash]).toEqual([value, recorded.tally.hash]);
  }
});

test("different choices have different hashes", () => {
  const choices = [0, -0, 1, 1.5, 2 ** 32, 2n ** 70n, "", "a", "ab", "ba", "a\0"];
  expect(new Set(choices.map((choice) => hashChoice(1, choice))).size).toBe(choices.length);
});

test("a value that is discarded leaves no trace", () => {
  const source = Source.following([planOf(3), planOf(4)]);
  digits.generate(source);
  const mark = source.mark();
  digits.generate(source);
  expect(source.discard(mark).map(({ choice }) => choice)).toEqual([4]);
  expect([source.tally.hash, source.tree.roots.length]).toEqual([mark.hash, 1]);
});

test("a refused value is drawn again if it was left to chance, and rejected if a plan asked for it", () => {
  const onlySeven = (digit) => (digit === 7 ? digit : new Rejection("No"));
  const fresh = Source.fresh(1, 0, 0);
  expect(fresh.drawAccepted(digits, onlySeven)).toBe(7);
  expect([fresh.tally.judged - fresh.tally.refused, fresh.tree.roots.length]).toEqual([1, 1]);
  expect(fresh.tree.refused).toHaveLength(fresh.tally.refused);
  const planned = Source.following([planOf(3)]);
  expect(() => planned.drawAccepted(digits, onlySeven)).toThrow(expect.any(Rejection));
  expect(planned.tally.judged).toBe(1);
});

test("a fork shares the state of its case and its run, and the next case starts with none", () => {
  const source = Object.assign(Source.fresh(1, 0, 0), { run: new State() });
  const kept = source.state.of(digits, () => ({}));
  const fork = source.fork(FRESH);
  expect([fork.state.of(digits, () => 0) === kept, fork.run === source.run]).toEqual([true, true]);
  expect(source.restart(1, 1, NEUTRAL, 0).state.of(digits, () => 0)).toBe(0);
});
