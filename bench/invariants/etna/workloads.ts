import * as d from "../../domains.js";
import { type Workload, workload } from "../contenders.js";
import * as lambda from "./lambda.js";
import * as lambdaProperty from "./lambda.property.js";
import * as redBlack from "./red-black.js";
import * as redBlackProperty from "./red-black.property.js";
import * as searchTree from "./search-tree.js";
import * as searchTreeProperty from "./search-tree.property.js";
import { lambdaArguments, redBlackArguments, searchTreeArguments } from "./written.js";

const plainTree = d.recursive<searchTree.Tree>(d.just(null), (child) =>
  d.record({ left: child, key: d.finite, value: d.flag, right: child }),
);
const colouredTree = d.recursive<redBlack.Tree>(d.just(null), (child) =>
  d.record({ red: d.flag, left: child, key: d.finite, right: child }),
);

/**
 * Both peers stop a parameter's type at a fixed depth. With one unbounded recursion inside another, Hegel's
 * terms average 28 kB as JSON, and a run of 256 cases takes 40 seconds.
 */
const typeWithin = (depth: number): d.Domain<lambda.Type> =>
  depth === 0
    ? d.just("bool")
    : d.union<lambda.Type>([
        d.just("bool"),
        d.record({ from: typeWithin(depth - 1), to: typeWithin(depth - 1) }),
      ]);
const type = typeWithin(3);
const term = d.recursive<lambda.Term>(
  d.union<lambda.Term>([
    d.record({ kind: d.just("bool") }),
    d.record({ kind: d.just("var"), index: d.finite }),
  ]),
  (child) =>
    d.union<lambda.Term>([
      d.record({ kind: d.just("fun"), takes: type, body: child }),
      d.record({ kind: d.just("call"), fun: child, arg: child }),
    ]),
);

/** After three workloads of the Etna benchmark (Shi and others, ICFP 2023). A model wrote the code and the faults. */
export const ETNA_WORKLOADS: readonly Workload[] = [
  workload<Parameters<typeof searchTree.agrees>>({
    name: "search tree",
    code: searchTree,
    isValid: (a, b) => searchTree.isOrdered(a) && searchTree.isOrdered(b),
    holds: searchTree.agrees,
    arbitype: searchTreeProperty.run,
    peers: d.tuple(plainTree, plainTree, d.finite, d.flag),
    written: searchTreeArguments,
  }),
  workload<Parameters<typeof redBlack.agrees>>({
    name: "red-black",
    code: redBlack,
    isValid: redBlack.isValid,
    holds: redBlack.agrees,
    arbitype: redBlackProperty.run,
    peers: d.tuple(colouredTree, d.finite),
    written: redBlackArguments,
  }),
  workload<Parameters<typeof lambda.agrees>>({
    name: "lambda",
    code: lambda,
    isValid: (term) => lambda.typeOf(term) !== undefined,
    holds: lambda.agrees,
    arbitype: lambdaProperty.run,
    peers: d.tuple(term),
    written: lambdaArguments,
  }),
];
