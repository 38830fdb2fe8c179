// Ten calls in an exact order. Any other call starts again.
import type { Calls } from "arbitype";
interface Link {
  open(): void;
  greet(): void;
  secure(): void;
  login(): void;
  send(): void;
  reset(): void;
  close(): void;
}
export type Input = Calls<Link>;
export function holds(calls: Input): boolean {
  let state = "closed";
  for (const { method } of calls) {
    if (state === "closed" && method === "open") state = "open";
    else if (state === "open" && method === "greet") state = "greeted";
    else if (state === "greeted" && method === "secure") state = "secure";
    else if (state === "secure" && method === "greet") state = "ready";
    else if (state === "ready" && method === "login") state = "known";
    else if (state === "known" && method === "send") state = "sending";
    else if (state === "sending" && method === "reset") state = "reset";
    else if (state === "reset" && method === "secure") state = "twice";
    else if (state === "twice" && method === "login") state = "confused";
    else if (state === "confused" && method === "send") return false;
    else state = "closed";
  }
  return true;
}
