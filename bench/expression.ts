import type { i32 } from "arbitype";
import * as d from "./domains.js";

export type Expression = i32 | ["+", Expression, Expression] | ["/", Expression, Expression];

export const expression = d.recursive<Expression>(d.int32, (operand) =>
  d.union<Expression>([d.tuple(d.just("+"), operand, operand), d.tuple(d.just("/"), operand, operand)]),
);
