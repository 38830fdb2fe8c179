import { describe, expect, test } from "vitest";
import { check, type u32 } from "arbitype";
import { drive, Handle, Skip } from "../../../runtime/commands.js";
import { ScratchStore } from "../scratch.js";

const identity = { title: "small", code: "0", parameters: ["n"] };
const schemas = [{ kind: "number", min: 0, max: 1e6, step: 1 }];
const site = {
  file: { path: "a.ts", schemas, literals: {}, properties: [identity] },
  parameters: [0],
  property: 0,
};
const handleOf = (body, options = {}) => new Handle(body, options, site, { explains: false });
const stored = (n) => ({ values: [n], draws: [], owner: identity });
const skipped = Object.assign(new Error(), { code: "VITEST_PENDING" });

function guideOf(more) {
  const feedback = { observe() {}, share: () => 0, reset() {}, needsTrees: true };
  return { feedback, ...more };
}

test("each run has its own settings and hooks, and changes nothing of the handle", () => {
  const log = [];
  const handle = handleOf(() => void log.push("body"), { cases: 3 });
  const hooks = { onInput: () => log.push("input"), aroundBody: (call) => (log.push("around"), call()) };
  drive(handle.open({ settings: { cases: 1 }, ...hooks }).search());
  expect(log.splice(0)).toEqual(["input", "around", "body"]);
  drive(handle.open().search());
  expect(log).toEqual(["body", "body", "body"]);
});

test("a command can replay stored values and shrink them", () => {
  const minima = [];
  const run = handleOf((n) => n < 100).open({ onMinimum: (tried) => minima.push(tried.counterexample()) });
  expect([drive(run.replay(stored("x"))), drive(run.replay(stored(5))).bug]).toEqual([undefined, undefined]);
  const report = drive(
    run.shrink(drive(run.replay(stored(4321))), { origin: 1, from: { seed: 0, index: 0, edgeBias: 0 } }),
  );
  expect([report.bugs[0].inputs, minima]).toEqual([[["n", "100"]], [[100]]]);
});

test("a run that stores nothing still finds the failure", () => {
  const store = new ScratchStore();
  const handle = handleOf((n) => n < 100, { persist: store.persist });
  const saved = (storesNothing) => drive(handle.open({ storesNothing }).search()).report.saved;
  expect([saved(true), saved(false)]).toEqual([undefined, expect.stringContaining("Saved to")]);
});

test("a guide gives the first cases, and says when to stop", () => {
  const [seen, waiting] = [[], [7, 8]];
  const guide = guideOf({
    hasEnough: () => seen.length === 300,
    nextKnown: () => (waiting.length > 0 ? run.caseOf(stored(waiting.shift())) : undefined),
  });
  const run = handleOf((n) => void seen.push(n), { cases: 5 }).open({ guide });
  expect([drive(run.search()).cases, ...seen.slice(0, 2)]).toEqual([300, 7, 8]);
});

test.each(["pass", "reject"])(
  "a second search goes on past a known bug, whose cases then %s",
  (treatment) => {
    const [known, outcomes] = [new Set(), new Set()];
    let cases = 0;
    const guide = guideOf({
      hasEnough: () => cases >= 200,
      treatmentOf: (bug) => (known.has(bug) ? treatment : undefined),
      onCase: (tried) => (cases++, known.size > 0 && outcomes.add(tried.outcome?.reason)),
    });
    const run = handleOf((n) => n < 100, { maxRejects: Infinity }).open({
      guide,
      onMinimum: ({ bug }) => known.add(bug),
    });
    expect([drive(run.search()).report.bugs.length, drive(run.search()).report, cases]).toEqual([
      1,
      undefined,
      200,
    ]);
    expect(outcomes.has("A bug that was found already")).toBe(treatment === "reject");
  },
);

describe("a skip", () => {
  const skip = () => {
    throw skipped;
  };

  test.each([
    ["a generated case", () => check((n: u32) => n < 9 || skip())],
    ["an example", () => check((n: u32) => n !== 4321 || skip(), { examples: [[4321]], cases: 1 })],
    ["a hook", () => check((_n: u32) => true, { beforeEach: skip })],
  ])("in %s ends the run, and reaches the runner as it was thrown", (_, run) => {
    expect(run).toThrow(skipped);
  });

  test("in an async case does so too", async () => {
    await expect(check(async (_n: u32) => skip())).rejects.toBe(skipped);
  });

  test("that shrinking comes upon does not hide the failure", () => {
    expect(check((n: u32) => (n < 50 ? skip() : false), { examples: [[4321]] }).counterexample).toEqual([50]);
  });

  test("is an outcome of its own to a command", () => {
    expect(() => drive(handleOf(skip).open().replay(stored(1)))).toThrow(expect.any(Skip));
  });
});
