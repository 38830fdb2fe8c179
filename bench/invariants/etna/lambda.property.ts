import { assume, check } from "arbitype";
import type { Run } from "../run.js";
import * as lambda from "./lambda.js";

export const run: Run = (options) =>
  check((term: lambda.Term) => {
    assume(lambda.typeOf(term) !== undefined);
    return lambda.agrees(term);
  }, options);
