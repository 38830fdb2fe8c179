/** Runs one suite in a process of its own, since a process has one version of fast-check. Sends back its tables. */
import type { Plan } from "../suite.js";
import { SUITES } from "../suites.js";

async function main(name: string, plan: Omit<Plan, "wants">): Promise<void> {
  const { data = [], tables } = await SUITES[name]({ ...plan, isBrief: true, wants: () => true });
  process.send?.([...data, ...tables]);
}

void main(process.argv[2], JSON.parse(process.argv[3]) as Plan);
