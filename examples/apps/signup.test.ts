import { expect } from "vitest";
import { property } from "arbitype/vitest";
import { handleSignup, type Signup } from "./signup.js";

// `Signup` is inferred from a Zod schema, so its values keep to that schema.
property("every valid sign-up is accepted", async (signup: Signup) => {
  const request = new Request("https://example.com/signup", { method: "POST", body: JSON.stringify(signup) });
  const response = await handleSignup(request);
  expect(response.status).toBe(201);
  expect(await response.json()).toEqual({ email: signup.email.toLowerCase(), plan: signup.plan ?? "free" });
});

property("any other request gets a 400, and never an exception", async (request: Request) => {
  expect((await handleSignup(request)).status).toBe(400);
});
