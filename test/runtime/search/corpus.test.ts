import { expect, test } from "vitest";
import { Rng } from "../../../runtime/propose/random.js";
import { Corpus } from "../../../runtime/search/corpus.js";
import type { Feedback } from "../../../runtime/search/feedback/feedback.js";
import { rootOf } from "../../../runtime/strategies/basic/product.js";

/** A corpus that has been offered cases with these scores, by feature. */
function corpusOf(prefersNewer: boolean, cases: Record<number, number>[]) {
  const corpus = new Corpus();
  const roots = cases.map(() => rootOf([]));
  const feedback: Feedback = {
    prefersNewer,
    share: () => 1,
    observe: ({ root }, note) =>
      Object.entries(cases[roots.indexOf(root)]).forEach(([feature, score]) => note(Number(feature), score)),
  };
  for (const root of roots)
    corpus.offer({ root, isAccepted: true, isSeed: false, score: undefined }, feedback);
  return { corpus, feedback, roots };
}

test.each<[string, boolean, Record<number, number>[], number[]]>([
  ["a case with a new feature", false, [{ 1: 0 }, { 2: 0 }], [0, 1]],
  ["the better case alone", false, [{ 1: 0 }, { 1: 5 }, { 1: 3 }], [1]],
  ["a case that is still the best at something", false, [{ 1: 0, 2: 0 }, { 1: 5 }], [0, 1]],
  ["the older of two equals", false, [{ 1: 0 }, { 1: 0 }], [0]],
  ["the newer of two equals, if the feedback asks", true, [{ 1: 0 }, { 1: 0 }], [1]],
])("keeps %s", (_, prefersNewer, cases, kept) => {
  const { corpus, roots } = corpusOf(prefersNewer, cases);
  expect([...corpus.roots].map((root) => roots.indexOf(root)).sort()).toEqual(kept);
});

test("picks the case of a rare feature first", () => {
  const { corpus, feedback, roots } = corpusOf(false, [...Array(30).fill({ 1: 0 }), { 1: 0, 2: 0 }]);
  const rng = new Rng().reseed(1, 0);
  expect(Array.from({ length: 20 }, () => roots.indexOf(corpus.pick(feedback, rng)))).toEqual(
    Array(20).fill(30),
  );
});
