// A model wrote these without reading the search's code, and fixed the faults before scoring any library.
// Do not read this folder while you work on the search. Its files are numbered so that a listing tells nothing.
import * as d from "../../domains.js";
import { type Workload, workload } from "../contenders.js";
import * as five from "./five.js";
import * as fiveProperty from "./five.property.js";
import * as four from "./four.js";
import * as fourProperty from "./four.property.js";
import * as one from "./one.js";
import * as oneNarrowed from "./one.narrowed.js";
import * as oneProperty from "./one.property.js";
import * as three from "./three.js";
import * as threeNarrowed from "./three.narrowed.js";
import * as threeProperty from "./three.property.js";
import * as two from "./two.js";
import * as twoProperty from "./two.property.js";
import * as written from "./written.js";

const shop = d.record({
  customers: d.list(
    d.record({ id: d.defaultText, referredBy: d.union<string | null>([d.just(null), d.defaultText]) }),
  ),
  orders: d.list(d.record({ id: d.finite, customerId: d.defaultText, shipped: d.flag })),
});
const rope = d.recursive<two.Rope>(d.record({ kind: d.just("leaf"), text: d.defaultText }), (child) =>
  d.record({ kind: d.just("join"), left: child, right: child, length: d.finite }),
);
const spanSet = d.record({ spans: d.list(d.record({ from: d.finite, to: d.finite })) });
const instruction = d.union<four.Instruction>([
  d.record({ op: d.just("push"), value: d.int32 }),
  ...(["input", "add", "subtract", "copy", "swap", "drop"] as const).map((op) =>
    d.record({ op: d.just(op) }),
  ),
]);
const timer = d.record({ name: d.defaultText, due: d.finite });

export const HELD_OUT_WORKLOADS: readonly Workload[] = [
  workload<Parameters<typeof one.agrees>>({
    name: "one",
    code: one,
    isValid: one.canMerge,
    holds: one.agrees,
    arbitype: oneProperty.run,
    narrowed: oneNarrowed.run,
    peers: d.tuple(shop, d.defaultText, d.defaultText),
    written: written.shopArguments,
  }),
  workload<Parameters<typeof two.agrees>>({
    name: "two",
    code: two,
    isValid: two.isMeasured,
    holds: two.agrees,
    arbitype: twoProperty.run,
    peers: d.tuple(rope, d.uint16),
    written: written.ropeArguments,
  }),
  // The peers generate the constructor's arguments, and reject those for which it would throw.
  workload<[{ spans: three.Span[] }, { spans: three.Span[] }]>({
    name: "three",
    code: three,
    isValid: (a, b) => three.areApart(a.spans) && three.areApart(b.spans),
    holds: (a, b) => three.agrees(new three.SpanSet(a.spans), new three.SpanSet(b.spans)),
    arbitype: threeProperty.run,
    narrowed: threeNarrowed.run,
    peers: d.tuple(spanSet, spanSet),
    written: written.spanArguments,
  }),
  workload<Parameters<typeof four.agrees>>({
    name: "four",
    code: four,
    isValid: four.verifies,
    holds: four.agrees,
    arbitype: fourProperty.run,
    peers: d.tuple(d.list(instruction), d.int32),
    written: written.programArguments,
  }),
  workload<Parameters<typeof five.agrees>>({
    name: "five",
    code: five,
    isValid: five.isHeap,
    holds: five.agrees,
    arbitype: fiveProperty.run,
    peers: d.tuple(d.list(timer), timer),
    written: written.timerArguments,
  }),
];
