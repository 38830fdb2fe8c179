import { Misfit, type Fitting } from "../../choices/fitting.js";
import { REUSING } from "../../choices/mixtures.js";
import { remake, type Source } from "../../choices/source.js";
import { FRESH, type Plan, type Span } from "../../choices/span.js";
import { Wrapper, type BaseStrategy } from "../../choices/strategy.js";
import { Made } from "../../values/made.js";
import { pathStep, print } from "../../values/print.js";
import { Constant } from "../basic/constant.js";
import { Struct } from "../basic/product.js";
import { unionOf } from "../basic/union.js";
import { List } from "../collections/list.js";

const LENGTHS = [2, 4, 8, 12, 16, 24, 32, 48, 64, 100];

interface CallData {
  method: string;
  args: unknown[];
}

/** One method's calls. `on` is not enumerable, so that a call compares and prints as its data. */
class MethodCall extends Wrapper<CallData, CallData> {
  constructor(method: string, args: BaseStrategy<unknown>) {
    super(new Struct<CallData>(["method", "args"], [new Constant(method), args]));
  }

  generate(source: Source): CallData {
    const call = this.inner.generate(source);
    const span = source.tree.latest();
    const on = (target: Record<string, unknown>): unknown => {
      const method = target?.[call.method];
      if (typeof method !== "function")
        throw new TypeError(
          `The target of \`on\` has no method \`${call.method}\`. To call only some, write \`Calls<T, "a" | "b">\`.`,
        );
      return method.apply(target, remake(this.inner, span).value.args);
    };
    return Object.defineProperty(call, "on", { value: on });
  }
}

/** State takes many steps to build up, so sequences are far longer than other lists. */
class Sequence extends List<CallData> {
  protected override randomSize(source: Source): number {
    const usual = super.randomSize(source);
    const { min, max } = this.sizes;
    const longest = source.pick(LENGTHS);
    return max !== Infinity || source.chance(0.1)
      ? usual
      : Math.max(usual, min + longest - source.below(longest / 2));
  }
}

export class Calls extends Wrapper<CallData[], CallData[]> {
  constructor(
    methods: readonly { name: string; args: BaseStrategy<unknown> }[],
    size: { min: number; max: number },
  ) {
    super(new Sequence(unionOf(methods.map(({ name, args }) => new MethodCall(name, args))), size));
  }

  generate(source: Source): CallData[] {
    const { traits } = source;
    if (source.upcoming() !== FRESH) return this.inner.generate(source);
    // Calls matter to each other through the arguments that they share, and a few methods build up state fastest.
    const mixture = source.chance(0.6) ? REUSING : traits.mixture;
    const swarm = traits.swarm || Math.max(0, source.next());
    // `on` copies arguments by making them again, which needs their choices.
    return source.recorded(() => source.drawWith({ ...traits, mixture, swarm }, this.inner));
  }

  override stored(span: Span): unknown {
    const calls = this.inner.stored(span) as CallData[];
    const statement = ({ method, args }: CallData): string =>
      `  target${pathStep(method)}(${args.map((arg) => print(arg)).join(", ")});\n`;
    return new Made("calls", calls, () =>
      calls.length === 0 ? "[]" : `(target) => {\n${calls.map(statement).join("")}}`,
    );
  }

  override fit(value: unknown, fitting: Fitting): Plan {
    if (value instanceof Made && value.maker !== "calls") throw new Misfit(value, "a list of calls");
    return this.inner.fit(value instanceof Made ? value.from : value, fitting);
  }
}
