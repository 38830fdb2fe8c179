/** Counts how often each arm of a property's unions was accepted or refused, to find the arms that went untested. */
import { Leaf } from "../../choices/leaf.js";
import type { Recorder } from "../../choices/recorder.js";
import type { Span } from "../../choices/span.js";
import type { BaseStrategy } from "../../choices/strategy.js";
import { ANY_DRAW } from "../../schema.js";
import { Fields } from "../../search/fields.js";
import { ABSENT, Constant } from "../../strategies/basic/constant.js";
import { Product, rootOf, Struct } from "../../strategies/basic/product.js";
import { Constructed } from "../../strategies/basic/reshaped.js";
import { Union } from "../../strategies/basic/union.js";
import { List } from "../../strategies/collections/list.js";
import { print } from "../../values/print.js";

type Any = BaseStrategy<unknown>;

/** The most arms to count. `flatMap` makes new unions for each case, so the counts could grow without limit. */
const MOST_COUNTED = 50_000;
/** A list counts as a union of two arms: not empty, and empty. */
const [ITEMS, EMPTY] = [0, 1];
/** An arm is suspect if it was refused at least this often, and the probability of that by luck is below `CHANCE`. */
const OFTEN_REFUSED = 4;
const CHANCE = 0.001;
/** The name that a warning uses for all the non-nullish arms of a type such as `unknown` (see `isAnyData`). */
const ANY_VALUE = "a value";
const ARGUMENTS = rootOf([]).strategy;

/** An arm that no accepted case has had. */
export interface MissedArm {
  /** The path of its union, such as `order.lines[].unit`. */
  path: string;
  /** Such as `"grams"`, `{ kind: "refund" }` or `present`. */
  name: string;
  /**
   * The names that a precondition would mention if it excluded this arm on purpose. For the arm `{ kind: "refund" }` of
   * the field or parameter `event`, they are `event` and `kind`.
   */
  testedBy: string[];
  /** How many values with this arm were refused. */
  refused: number;
  /** True if luck cannot explain the refusals, given how often the union's other arms were accepted. */
  isSuspect: boolean;
}

function unwrapped(arm: Any): Any {
  return arm.parts().length === 1 && !arm.isList && !arm.isProduct && !(arm instanceof Constructed)
    ? unwrapped(arm.parts()[0])
    : arm;
}

/** The key and printed value of each constant field of an arm, such as the discriminant in `{ kind: "refund" }`. */
function tagsOf(arm: Any): [key: string, value: string][] {
  if (!(arm instanceof Product)) return [];
  return arm.fields.flatMap((field, at) =>
    field instanceof Constant ? [[String(arm.names?.[at] ?? at), nameOf(field)]] : [],
  );
}

/** A short name for an arm, from its constant value, its type, its constructor or its constant fields. */
function nameOf(given: Any): string {
  const arm = unwrapped(given);
  if (arm instanceof Constant) return arm.value === ABSENT ? "absent" : (arm.name ?? print(arm.value, 40));
  if (arm instanceof Leaf) return typeof arm.simplest();
  if (arm instanceof Constructed) return arm.maker;
  if (arm instanceof List) return "array";
  if (!(arm instanceof Product)) return "present";
  const tags = tagsOf(arm).map((tag) => tag.join(": "));
  const keys = arm instanceof Struct ? arm.keys.map(String) : arm.fields.map((_, at) => String(at));
  return `{ ${(tags.length > 0 ? tags : keys).slice(0, 3).join(", ")} }`;
}

/**
 * Whether `strategy` makes arbitrary data, as for `unknown` or `Json`. A precondition on such a value is meant to
 * exclude most of its arms.
 */
function isAnyData(strategy: Any): boolean {
  const names = strategy instanceof Union && strategy.unbounded ? strategy.arms.map(nameOf) : [];
  return ["string", "number", "true"].every((name) => names.includes(name));
}

const isNothing = (arm: Any): boolean => /^(?:absent|null|undefined)$/.test(nameOf(arm));

export class Arms {
  private readonly fields = new Fields();
  private readonly accepted = new Map<number, number>();
  private readonly refused = new Map<number, number>();

  /**
   * The id under which `strategy` is counted in `field`. A recursive union has the same id in every field, since few
   * preconditions allow a tree to have every arm in every place.
   */
  private idOf(field: number, strategy: Any): number {
    return this.fields.part(strategy instanceof Union && strategy.unbounded ? 0 : field, strategy);
  }

  private visit(span: Span, field: number, note: (arm: number) => void): void {
    const { strategy, choice, children } = span;
    if (strategy instanceof Union) note(this.idOf(field, strategy) + (choice as number));
    else if (strategy.isList) note(this.fields.part(field, strategy) + (children.length > 0 ? ITEMS : EMPTY));
    children.forEach((child, at) =>
      this.visit(child, strategy.isProduct ? this.fields.at(strategy, at) : field, note),
    );
  }

  /** Counts the arms of a case, and of the values that were refused while it was generated. */
  add({ roots, refused }: Pick<Recorder, "roots" | "refused">, isAccepted: boolean): void {
    if (this.accepted.size + this.refused.size > MOST_COUNTED) return;
    const countIn = (counts: Map<number, number>) => (arm: number) =>
      void counts.set(arm, (counts.get(arm) ?? 0) + 1);
    const refuse = countIn(this.refused);
    this.visit(rootOf(roots), 0, isAccepted ? countIn(this.accepted) : refuse);
    for (const { span, holder = ARGUMENTS, position } of refused)
      this.visit(span, this.fields.at(holder, position), refuse);
  }

  /** Whether arm `at` of the `width` arms of the union `id` was refused more often than bad luck would explain. */
  private isSuspect(id: number, at: number, width: number): boolean {
    const others = Array.from({ length: width }, (_, other) => id + other).filter((arm) =>
      this.accepted.has(arm),
    );
    const [accepted, refused] = [this.accepted, this.refused].map((counts) =>
      others.reduce((sum, arm) => sum + (counts.get(arm) ?? 0), 1),
    );
    const own = this.refused.get(id + at) ?? 0;
    return own >= OFTEN_REFUSED && (refused / (accepted + refused)) ** own < CHANCE;
  }

  /** How often the non-nullish arms of an `isAnyData` union were refused, or 0 if any of them was ever accepted. */
  private refusalsOfAnyData(id: number, arms: readonly Any[]): number {
    const real = arms.flatMap((arm, at) => (isNothing(arm) ? [] : id + at));
    return real.some((arm) => this.accepted.has(arm))
      ? 0
      : real.reduce((sum, arm) => sum + (this.refused.get(arm) ?? 0), 0);
  }

  /**
   * Lists the arms that no accepted case has had, shallowest first. It omits the arms nested inside a missed arm. The
   * first `generated` of `inputs` are parameters, and the others are draws.
   */
  missed(inputs: readonly { name: string; strategy: Any }[], generated: number): MissedArm[] {
    const { fields } = this;
    const missed: MissedArm[] = [];
    // Holds `path name` for each arm that was accepted or is already listed. One path can belong to several unions, as
    // `x.unit` does when two arms of `x` each have a field `unit`.
    const met = new Set<string>();
    const reached = new Map<number, { strategy: Any; field: number; path: string; key: string }>();
    const reach = (strategy: Any, field: number, path: string, key: string): void => {
      const id = this.idOf(field, strategy);
      if (!reached.has(id)) reached.set(id, { strategy, field, path, key });
    };
    inputs.forEach(({ name, strategy }, at) => reach(strategy, fields.at(ARGUMENTS, at), name, name));
    for (const [id, { strategy, field, path, key }] of reached) {
      const parts = strategy.parts();
      const isOptional = parts[0] instanceof Constant && parts[0].value === ABSENT;
      const refused = isAnyData(strategy) ? this.refusalsOfAnyData(id, parts) : 0;
      if (refused > OFTEN_REFUSED * parts.length)
        missed.push({ path, name: ANY_VALUE, testedBy: [key], refused, isSuspect: true });
      const isValue = strategy.isList || strategy.isProduct || (parts.length === 0 && !isNothing(strategy));
      if (isValue) met.add(`${path} ${ANY_VALUE}`);
      parts.forEach((part, at) => {
        if (strategy instanceof Product) {
          const step = strategy.step(at);
          if (step !== undefined)
            reach(part, fields.at(strategy, at), path + step, String(strategy.names?.[at] ?? key));
          return;
        }
        const isArm = strategy instanceof Union || strategy.isList;
        const name = !isArm
          ? ""
          : strategy.isList
            ? "not empty"
            : isOptional && at > 0
              ? "present"
              : nameOf(part);
        if (!isArm || this.accepted.has(id + at)) {
          met.add(`${path} ${name}`);
          reach(part, field, strategy.isList ? `${path}[]` : path, key);
        } else {
          const isDrawn = inputs.some((input, at) => input.name === path && at >= generated);
          const testedBy = [
            key,
            ...(isDrawn ? [ANY_DRAW] : []),
            ...tagsOf(unwrapped(part)).map(([tag]) => tag),
          ];
          const isSuspect =
            !isAnyData(strategy) && this.isSuspect(id, at, strategy.isList ? 2 : parts.length);
          missed.push({ path, name, testedBy, refused: this.refused.get(id + at) ?? 0, isSuspect });
        }
      });
    }
    return missed.filter(({ path, name }) => !met.has(`${path} ${name}`) && met.add(`${path} ${name}`));
  }
}
