import { renderToStaticMarkup } from "react-dom/server";
import { expect } from "vitest";
import { property } from "arbitype/vitest";
import { Badge, type BadgeProps } from "./badge.js";

property("a count is shown unless it is zero, in at most three characters", (props: BadgeProps) => {
  const shown = /<sup>(.*)<\/sup><\/button>$/.exec(renderToStaticMarkup(<Badge {...props} />))?.[1];
  expect(shown !== undefined).toBe(props.count > 0);
  expect(shown?.length ?? 0).toBeLessThanOrEqual(3);
});
