// Whoever tunes the search should not read this folder. The bugs are numbered so that no table, file name or error
// gives one away. A model gathered them and wrote their properties, before any library was scored on them.
import * as gs from "@hegeldev/hegel/generators";
import { fc } from "../../fast-check.js";
import * as d from "../../domains.js";
import { type RealBug, realBug } from "../bug.js";
import * as r from "../domains.js";
import * as bug01 from "./properties/01.property.js";
import * as bug02 from "./properties/02.property.js";
import * as bug05 from "./properties/05.property.js";
import * as bug06 from "./properties/06.property.js";
import * as bug07 from "./properties/07.property.js";
import * as bug08 from "./properties/08.property.js";
import * as bug09 from "./properties/09.property.js";
import * as bug10 from "./properties/10.property.js";
import * as bug11 from "./properties/11.property.js";
import * as bug12 from "./properties/12.property.js";
import * as bug13 from "./properties/13.property.js";
import * as bug14 from "./properties/14.property.js";
import * as bug15 from "./properties/15.property.js";
import * as bug16 from "./properties/16.property.js";
import * as bug17 from "./properties/17.property.js";
import * as bug18 from "./properties/18.property.js";
import * as bug19 from "./properties/19.property.js";
import * as bug20 from "./properties/20.property.js";

const int64: d.Domain<bigint> = {
  fastCheck: fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n }),
  hegel: gs.bigIntegers({ minValue: -(2n ** 63n), maxValue: 2n ** 63n - 1n }),
};
const lists = r.dictionary(r.string, d.list(d.int32));

export const HELD_OUT_BUGS: readonly RealBug[] = [
  realBug("held-out-01", bug01, { domains: [r.string, d.choice(["x", "X"])], witness: ["a", "X"] }),
  realBug("held-out-02", bug02, { domains: [r.string], witness: ["\u0416"] }),
  realBug("held-out-05", bug05, { domains: [d.finite], witness: [0.3] }),
  realBug("held-out-06", bug06, { domains: [d.finite, d.finite, d.int(1, 100)], witness: [0, 2.2, 3] }),
  realBug("held-out-07", bug07, { domains: [d.uint32], witness: [119_999] }),
  realBug("held-out-08", bug08, { domains: [int64], witness: [2n ** 53n + 1n] }),
  realBug("held-out-09", bug09, { domains: [r.bigint, d.uint8], witness: [-(2n ** 64n - 1n), 32] }),
  realBug("held-out-10", bug10, { domains: [r.bigint, d.uint8], witness: [-1n, 25] }),
  realBug("held-out-11", bug11, { domains: [d.uint64], witness: [2n ** 63n] }),
  realBug("held-out-12", bug12, { domains: [d.date], witness: [new Date("2039-07-05T16:22:35.792Z")] }),
  realBug("held-out-13", bug13, {
    domains: [d.date, d.date],
    witness: [new Date("2001-03-01"), new Date("2004-02-29T12:00Z")],
  }),
  realBug("held-out-14", bug14, { domains: [d.date], witness: [new Date("0987-06-05")] }),
  realBug("held-out-15", bug15, {
    domains: [r.nonEmpty(d.int32), r.nonEmpty(d.int(0, 100))],
    witness: [
      [0, 7, 7, 4],
      [0, 80],
    ],
  }),
  realBug("held-out-16", bug16, {
    domains: [d.list(r.string), d.list(r.string)],
    witness: [
      ["a", "b", "c", "d", "e"],
      ["e", "d", "c", "b", "a"],
    ],
    modules: (alias) => [alias, `${alias}/formatters/jsonpatch`, "fast-json-patch"],
  }),
  realBug("held-out-17", bug17, {
    domains: [lists, lists],
    witness: [{ numbers: [1, 2, 3, 4] }, { numbers: [5, 6] }],
    modules: (alias) => [alias, "just-diff-apply"],
  }),
  realBug("held-out-18", bug18, {
    domains: [
      r.calls({ push: [d.int32], unshift: [d.int32], pop: [], shift: [], splice: [d.uint8, d.uint8] }),
    ],
    witness: [
      [
        { method: "push", args: [1] },
        { method: "push", args: [2] },
        { method: "splice", args: [0, 2] },
      ],
    ],
  }),
  realBug("held-out-19", bug19, {
    domains: [d.int(1, 100), r.calls({ set: [r.string, d.int32], get: [r.string], delete: [r.string] })],
    witness: [2, ["a", "b", "b"].map((key) => ({ method: "set", args: [key, 1] }))],
  }),
  realBug("held-out-20", bug20, {
    domains: [d.list(d.int32), r.calls({ push: [d.int32], edit: [d.uint8, d.int32], remove: [d.uint8] })],
    witness: [
      [0, 1, 2, 3],
      [
        { method: "edit", args: [3, 30] },
        { method: "remove", args: [0] },
      ],
    ],
  }),
];
