import { check, type Scheduler } from "arbitype";
import * as fc from "fast-check";
import { amount, percent } from "../report/figures.js";
import { mean, median } from "../statistics.js";
import type { Suite } from "../suite.js";
import { installPackages } from "../real-bugs/packages.js";
import { PLANTED } from "./planted.js";
import { PUBLISHED } from "./published.js";
import { type Race, RACES } from "./races.js";

/** fast-check's scheduler does not notice a deadlock, so it gets a time limit for each case. */
const PEER_TIMEOUT = 100;
const SERIES = ["arbitype", "fast-check"];

function adapted(peer: fc.Scheduler): Scheduler {
  const scheduled = ([name, method]: [string, () => Promise<unknown>]) => [
    name,
    peer.scheduleFunction(method),
  ];
  return {
    wrap: (target) => Object.fromEntries(Object.entries(target).map(scheduled)),
    linearizable: () => Promise.reject(new Error("fast-check has no such check.")),
    run: (work?: unknown) => peer.waitFor(work as Promise<never>),
  };
}

/** The number of the case that fails first, with each library's default settings. */
const CONTENDERS: ((race: Race, mended: boolean, seed: number) => Promise<number | undefined>)[] = [
  async (race, mended, seed) => {
    const { ok, cases } = await check((s: Scheduler) => race(s, mended), {
      seed,
      persist: false,
      maxShrinks: 0,
    });
    return ok ? undefined : cases;
  },
  async (race, mended, seed) => {
    const property = fc.asyncProperty(fc.scheduler(), (s) => race(adapted(s), mended));
    const { failed, numRuns } = await fc.check(property, { seed, endOnFailure: true, timeout: PEER_TIMEOUT });
    return failed ? numRuns : undefined;
  },
];

/** The peers have no virtual clock and no check of linearizability, so this has one series. */
export const unscripted: Suite = async ({ seeds, wants }) => {
  installPackages();
  const rows: { name: string; kind: string; share: number; cases: string }[] = [];
  for (const [name, bug] of Object.entries({ ...PUBLISHED, ...PLANTED }).filter(([key]) => wants(key))) {
    const finds: number[] = [];
    for (const seed of seeds) {
      const options = { seed, persist: false, maxShrinks: 0 } as const;
      if (!(await bug("fixed", options)).ok) throw new Error(`The fixed "${name}" failed with seed ${seed}.`);
      const { ok, cases } = await bug("buggy", options);
      if (!ok) finds.push(cases);
    }
    const cases = finds.length > 0 ? amount(median(finds)) : "-";
    const kind = name in PUBLISHED ? "published" : "planted";
    rows.push({ name, kind, share: finds.length / seeds.length, cases });
  }
  const summaries = ["published", "planted"].flatMap((kind) => {
    const shares = rows.filter((row) => row.kind === kind).map(({ share }) => share);
    return shares.length > 0
      ? [[`${shares.length} ${kind}`, percent(mean(shares)), percent(Math.min(...shares))]]
      : [];
  });
  return {
    tables: [[["Bugs", `Found, of ${seeds.length} seeds`, "Least often"], ...summaries]],
    data: [
      [
        ["Class", "Bug", "Found", "Median cases"],
        ...rows.map(({ name, kind, share, cases }) => [name, kind, percent(share), cases]),
      ],
    ],
  };
};

export const races: Suite = async ({ seeds, wants }) => {
  const rows: { name: string; values: number[]; cases: string[] }[] = [];
  for (const [name, race] of Object.entries(RACES).filter(([key]) => wants(key))) {
    const finds: number[][] = CONTENDERS.map(() => []);
    for (const [at, contender] of CONTENDERS.entries()) {
      for (const seed of seeds) {
        if (await contender(race, true, seed))
          throw new Error(`${SERIES[at]} failed the mended "${name}" with seed ${seed}.`);
        finds[at].push(...[await contender(race, false, seed)].filter((cases) => cases !== undefined));
      }
    }
    rows.push({
      name,
      values: finds.map(({ length }) => length / seeds.length),
      cases: finds.map((all) => (all.length > 0 ? amount(median(all)) : "-")),
    });
  }
  const means = SERIES.map((_, at) => mean(rows.map(({ values }) => values[at])));
  return {
    tables: [],
    data: [
      [
        ["Race", ...SERIES, ...SERIES.map((name) => `median cases, ${name}`)],
        ...rows.map(({ name, values, cases }) => [name, ...values.map(percent), ...cases]),
        ["mean", ...means.map(percent), "", ""],
      ],
    ],
    chart: {
      title: `Share of ${seeds.length} seeds that find the race`,
      series: SERIES,
      groups: rows,
      format: percent,
    },
  };
};
