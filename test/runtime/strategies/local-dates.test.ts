import { expect, onTestFinished, test, vi } from "vitest";
import { any, type Between } from "arbitype";

test("dates meet the hour that the local clock repeats", () => {
  vi.stubEnv("TZ", "Europe/Berlin");
  onTestFinished(() => void vi.unstubAllEnvs());
  const isRepeated = (date: Date) => date.getHours() === new Date(+date - 3_600_000).getHours();
  const dates = any<Between<Date, "2020-01-01", "2030-01-01">>().sample(1000, { seed: 1 });
  expect(dates.filter(isRepeated).length).toBeGreaterThan(2);
});
