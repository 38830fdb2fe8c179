import { combine } from "../choices/hash.js";
import type { BaseStrategy } from "../choices/strategy.js";
import { mix } from "../propose/random.js";

/**
 * Names each field of a property's types by a number, wherever in a case that field occurs. The `key` of every node of
 * a tree is one field. A list's items and a union's arms belong to the field that holds the list or the union.
 */
export class Fields {
  /** Numbered in the order that this run meets them, so that other runs in the process make no difference. */
  private readonly ids = new WeakMap<object, number>();
  private count = 0;

  private idOf(strategy: object): number {
    let id = this.ids.get(strategy);
    if (id === undefined) this.ids.set(strategy, (id = mix(++this.count)));
    return id;
  }

  /** The field at `position` of an object, a tuple or the arguments. */
  at(holder: BaseStrategy<unknown>, position: number): number {
    return combine(this.idOf(holder), position + 1);
  }

  /** The values of `field` that `strategy` makes. A field that is a list or a union has several such parts. */
  part(field: number, strategy: BaseStrategy<unknown>): number {
    return combine(field, this.idOf(strategy));
  }
}
