import { assume, check, type Sorted, type Unique } from "arbitype";
import type { Run } from "../run.js";
import { agrees, areApart, type Span, SpanSet } from "./three.js";

// Left to `assume`: each span ends after it starts, and before the next one starts.
type Rising = Sorted<Unique<Span[], "from">>;

export const run: Run = (options) =>
  check((a: { spans: Rising }, b: { spans: Rising }) => {
    assume(areApart(a.spans) && areApart(b.spans));
    return agrees(new SpanSet(a.spans), new SpanSet(b.spans));
  }, options);
