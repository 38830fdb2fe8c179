import { expect, test } from "vitest";
import { CodeFeedback } from "../../../cli/probes/code-feedback.js";
import { Comparisons, distanceOf } from "../../../cli/probes/comparisons.js";
import { Probes } from "../../../cli/probes/probes.js";

const trapped = new Proxy([], { get: () => expect.unreachable(), ownKeys: () => expect.unreachable() });

test.each(
  [
    ["compare", [1, 2], [["whole", 1, 2]]],
    ["compare", ["a", {}], [["whole", undefined, "a"]]],
    ["compare", [{}, null], []],
    ["match", [/a+/iu, "b", null], [["pattern", "b", "iu/a+"]]],
    ["match", ["b", /a/, -1], [["pattern", "b", "/a"]]],
    ["match", [/a/, "a", true], [["part", "", ""]]],
    ["match", ["a", "a", false], []],
    ["search", ["abc", "x"], [["part", "abc", "x"]]],
    ["search", [[1, 2], 2], [["whole", 2, 2]]],
    [
      "search",
      [[1, 2], 3],
      [
        ["whole", 1, 3],
        ["whole", 2, 3],
      ],
    ],
    ["search", [new Set([1]), 1], [["whole", 1, 1]]],
    [
      "search",
      [new Map([["a", 1]]), "b"],
      [
        ["whole", "a", "b"],
        ["key", undefined, "b"],
      ],
    ],
    ["search", [trapped, 1], []],
    ["lookUp", [{ 1: 0 }, 2], [["whole", "1", "2"]]],
    [
      "lookUp",
      [{ a: 0 }, "b"],
      [
        ["key", undefined, "b"],
        ["whole", "a", "b"],
      ],
    ],
    ["lookUp", [[1], 2], []],
    ["lookUp", [new Uint8Array(1), 2], []],
    ["lookUp", [null, 2], []],
  ].map(([hook, args, noted]) => ({ hook, args: () => args, noted })),
)("$hook notes what the code asked: %#", ({ hook, args, noted }) => {
  const probes = new Probes();
  probes.attach("a", 4, [])[hook](1, ...args());
  expect(probes.comparisons.map(({ kind, seen, wanted }) => [kind, seen, wanted])).toEqual(noted);
});

test("a file that is loaded again keeps its probes, and the code is stopped once its steps are used up", () => {
  const probes = new Probes();
  const [a, b] = [probes.attach("a", 4, []), probes.attach("b", 2, [])];
  expect([probes.attach("a", 4, []) === a, b.offset]).toEqual([true, 4]);
  probes.stepsLeft = 1;
  a.step();
  expect(() => a.step()).toThrow("too many steps");
});

test.each([
  ["whole", 3, 10, 7],
  ["whole", 3n, 3, 0],
  ["whole", 2n ** 70n, 2n ** 70n + 1n, 1],
  ["whole", NaN, 1, 2 ** 80],
  ["whole", "1", 1, 2 ** 80],
  ["whole", "abc", "abc", 0],
  ["whole", "abx", "abc", 2.125],
  ["part", "abc", "b", 0],
  ["part", "abc", "x", 2 ** 80],
  ["key", undefined, "a", 2 ** 80],
])("a %s of %o and %o is %d apart", (kind, seen, wanted, distance) => {
  expect(distanceOf({ site: 0, kind, seen, wanted })).toBe(distance);
});

test("comparisons are sorted into the met, the unmet, and those that no case has met", () => {
  const all = [
    ["whole", 1, 1],
    ["whole", 1, 2],
    ["part", "a", "a"],
    ["part", "", ""],
  ].map(([kind, seen, wanted], site) => ({ site, kind, seen, wanted }));
  expect(new Comparisons(all, (site) => site === 1)).toMatchObject({
    equalities: new Set([0]),
    unmet: [[all[1]], [all[2]]],
    neverMet: [[all[2]]],
  });
});

test("a case's features are its branches by count, and the nearness of its comparisons", () => {
  const probes = new Probes();
  const file = probes.attach("a", 4, [
    ["then", 1, 1, 0],
    ["statement", 2, 1, 0],
  ]);
  const feedback = new CodeFeedback(probes);
  const featuresOf = (hits, seen) => {
    const features = new Map();
    feedback.reset(false);
    file.counts.set([hits, 1], 1);
    file.compare(3, seen, 100);
    feedback.observe({ root: { children: [] } }, (feature, score) => features.set(feature, score));
    return [...features];
  };
  const [[once, far], [twice, near], [four], [seven]] = [
    featuresOf(1, 0),
    featuresOf(2, 99),
    featuresOf(4, 0),
    featuresOf(7, 0),
  ];
  expect([once[0] === twice[0], four[0] === seven[0], far[0] === near[0], near[1] > far[1]]).toEqual([
    false,
    true,
    true,
    true,
  ]);
  expect([feedback.reached, feedback.coverage().a.hits]).toEqual([1, [14, 4]]);
});
