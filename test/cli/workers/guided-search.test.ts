import { expect, test } from "vitest";
import { GuidedSearch } from "../../../cli/workers/guided-search.js";

const ended = (more = {}) => ({
  status: { state: "ended", cases: 10, branches: 2, elapsed: 5, lastNew: 1, memory: 0, ...more },
});
const findings = { inputs: ["a"], cases: [1], steps: [0] };
const found = ended({ report: "failed", findings, elapsed: 1 });
const confirmed = ended({ report: "failed", bugs: ["bug"] });
const hung = (input) => ({ fatal: [{ input, kind: "hang", what: "hung" }] });

/** Runs a search whose processes end as `script` says, and gives the tasks that they had. */
async function searchWith(script, keepsGoing = false) {
  const tasks = [];
  const search = new GuidedSearch({
    seconds: 5,
    keepsGoing,
    isInterrupted: () => false,
    onEnd() {},
    launch(task, hasProbes) {
      const worker = { fatal: [], tail: () => "", stop() {}, ...script[tasks.length] };
      tasks.push(task.kind + (hasProbes ? "+" : ""));
      return Object.assign(worker, { ended: Promise.resolve(worker) });
    },
  });
  await search.work();
  const { failures, crashes, errors, blindness, isExhausted, bugs } = search;
  const said = {
    failures: failures.length,
    crashes: crashes.length,
    errors: errors.length,
    blindness,
    isExhausted,
    bugs: bugs.length,
  };
  return [
    tasks.join(" "),
    Object.keys(said)
      .filter((key) => said[key])
      .join(" "),
  ];
}

test.each([
  ["finds nothing", [ended()], "search+", ""],
  ["tries every value", [ended({ isExhausted: true, elapsed: 1 })], "search+", "isExhausted"],
  ["fills its heap", [ended({ isFull: true, elapsed: 1 }), ended()], "search+ search+", ""],
  ["cannot use its files", [ended({ error: "disk" })], "search+", "errors"],
  ["finds a bug", [found, confirmed], "search+ confirm", "failures bugs"],
  ["finds one only with probes", [found, ended(), ended()], "search+ confirm search", "blindness"],
  [
    "finds one that fails only in a search",
    [found, ended(), found, ended()],
    "search+ confirm search confirm",
    "failures blindness",
  ],
  ["dies before it starts", [{}, {}], "search+ search", "errors blindness"],
  ["hangs", [hung("9"), hung("9"), hung("7"), ended()], "search+ confirm shrink shrink", "crashes"],
  ["hangs only with probes", [hung("9"), ended(), ended()], "search+ confirm search", "blindness"],
  ["takes a slow failure for a hang", [hung("9"), confirmed], "search+ confirm", "failures"],
  [
    "hangs while it confirms",
    [found, hung("9"), hung("9"), ended()],
    "search+ confirm confirm shrink",
    "crashes",
  ],
])("a worker that %s", async (_, script, tasks, said) => {
  expect(await searchWith(script)).toEqual([tasks, said]);
});

test("with --keep-going, a new worker takes over from one that hung", async () => {
  expect(await searchWith([hung("9"), hung("9"), ended(), ended()], true)).toEqual([
    "search+ confirm shrink search+",
    "crashes",
  ]);
});
