// @vitest-environment happy-dom
import { cleanup, render, screen } from "@testing-library/react";
import { expect, test } from "vitest";
import { forAll } from "arbitype";
import { Badge, type BadgeProps } from "./badge.js";

test("a badge is one button, whatever its props", () => {
  forAll(
    (props: BadgeProps) => {
      render(<Badge {...props} />);
      expect(screen.getAllByRole("button", { hidden: true })).toHaveLength(1);
    },
    { afterEach: cleanup, cases: 50 },
  );
});
