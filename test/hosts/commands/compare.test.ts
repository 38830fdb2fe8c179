import { test } from "vitest";
import { expectGuarded } from "../../cli/compare/repository.js";

test.each(["node20", "node22", "typescript7"] as const)(
  "%s: an export that reaches outside is skipped, even if it catches the error",
  (toolchain) => expectGuarded(toolchain),
);
