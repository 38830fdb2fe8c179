/** Each bug as something to look for until a time is up. */
import type { Arbitrary } from "fast-check";
import { check, fc } from "../fast-check.js";
import { searchWith } from "../invariants/contenders.js";
import { ETNA_WORKLOADS } from "../invariants/etna/workloads.js";
import { KNOWN_BUGS } from "../real-bugs/known/bugs.js";
import type { Run } from "../run.js";
import * as frame from "./deep/frame.js";
import * as frameProperty from "./deep/frame.property.js";
import * as header from "./deep/header.js";
import * as headerProperty from "./deep/header.property.js";
import * as image from "./deep/image.js";
import * as imageProperty from "./deep/image.property.js";
import * as invoice from "./deep/invoice.js";
import * as invoiceProperty from "./deep/invoice.property.js";
import * as message from "./deep/message.js";
import * as messageProperty from "./deep/message.property.js";
import * as session from "./deep/session.js";
import * as sessionProperty from "./deep/session.property.js";

export type Hunter = "arbitype" | "fast-check";

export interface Hunt {
  suite: string;
  name: string;
  /** The package that has the bug, if it is in one. */
  include?: string;
  /** Whether one run, which does not shrink, finds it. */
  finds(hunter: Hunter, seed: number, cases: number): boolean;
}

const deep = <T>(
  name: string,
  { holds }: { holds(input: T): boolean },
  { run }: { run: Run },
  peer: Arbitrary<unknown>,
): Hunt => ({
  suite: "deep",
  name,
  finds: (hunter, seed, cases) =>
    hunter === "arbitype"
      ? !run({ seed, cases, persist: false, maxShrinks: 0 }).ok
      : check(fc.property(peer as Arbitrary<T>, holds), { seed, numRuns: cases, endOnFailure: true }).failed,
});

const bytes = fc.uint8Array();
const methods = fc.constantFrom("open", "greet", "secure", "login", "send", "reset", "close");
const lines = fc.array(fc.record({ cents: fc.integer(), count: fc.nat(255) }));

export const HUNTS: readonly Hunt[] = [
  deep("frame", frame, frameProperty, fc.record({ payload: bytes, checksum: fc.nat(0xffff) })),
  deep("header", header, headerProperty, fc.string()),
  deep("image", image, imageProperty, bytes),
  deep("invoice", invoice, invoiceProperty, fc.record({ lines, paid: fc.integer() })),
  deep("message", message, messageProperty, fc.jsonValue()),
  deep("session", session, sessionProperty, fc.array(fc.record({ method: methods }), { size: "medium" })),
  ...KNOWN_BUGS.map(({ name, finds }) => ({ suite: "real", name, include: `${name}-buggy`, finds })),
  ...ETNA_WORKLOADS.flatMap((workload) =>
    workload.code.FAULTS.map((fault): Hunt => ({
      suite: "invariants",
      name: `${workload.name}: ${fault}`,
      finds(hunter, seed, cases) {
        workload.code.fault.name = fault;
        return searchWith[hunter](workload, { seed, cases }) !== undefined;
      },
    })),
  ),
];
