import { combine } from "../choices/hash.js";
import type { BaseStrategy } from "../choices/strategy.js";
import { mix } from "../propose/random.js";

/**
 * Assigns an id to each field of a property's types. The id is the same wherever the field occurs, so the `key` fields
 * of all a tree's nodes share one. A list's items and a union's arms belong to the field that holds them.
 */
export class Fields {
  /** Each strategy's id. Ids follow the order of first use in this run, so other runs cannot affect them. */
  private readonly ids = new WeakMap<object, number>();
  private count = 0;

  private idOf(strategy: object): number {
    let id = this.ids.get(strategy);
    if (id === undefined) this.ids.set(strategy, (id = mix(++this.count)));
    return id;
  }

  /** The id of the field at `position` of an object, a tuple or the arguments. */
  at(holder: BaseStrategy<unknown>, position: number): number {
    return combine(this.idOf(holder), position + 1);
  }

  /** An id for the part of `field` that `strategy` makes. In `tags: string[]`, the list and its items are two parts. */
  part(field: number, strategy: BaseStrategy<unknown>): number {
    return combine(field, this.idOf(strategy));
  }
}
