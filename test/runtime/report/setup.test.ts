import { expect, onTestFinished, test, vi } from "vitest";
import { requireSite } from "../../../runtime/report/setup.js";

test.each([
  ["Deno", "deno test"],
  ["Bun", "bunfig.toml"],
  ["Node", "--import arbitype/register"],
])("a call that was not transformed gives the set-up for %s", (runtime, advice) => {
  const worker = Object.getOwnPropertyDescriptor(globalThis, "__vitest_worker__");
  onTestFinished(() => void vi.unstubAllEnvs());
  vi.stubEnv("_ARBITYPE_HOST", undefined);
  globalThis[runtime] = {};
  delete globalThis.__vitest_worker__;
  let message = "";
  try {
    requireSite(undefined, "forAll");
  } catch (thrown) {
    message = thrown.message;
  }
  Object.defineProperty(globalThis, "__vitest_worker__", worker);
  delete globalThis[runtime];
  expect(message).toContain(advice);
});
