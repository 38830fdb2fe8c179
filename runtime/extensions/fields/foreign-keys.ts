import type { Source } from "../../choices/source.js";
import type { Choice } from "../../choices/span.js";
import type { BaseStrategy } from "../../choices/strategy.js";
import { joinKey, linksOf, splitKey, type Reference, type Referring } from "../refs/links.js";
import { Ref } from "../refs/refs.js";
import { Adjusted, type Row } from "./adjusted.js";

interface ForeignKey extends Reference {
  readonly fields: readonly string[];
}

const isRef = (field: BaseStrategy<unknown>): boolean => field instanceof Ref || field.parts().some(isRef);

/**
 * Changes the fields of each foreign key so that together they match one of the objects that the key may refer to (its
 * targets). Fields that match already are left alone, so that a stored value replays unchanged.
 */
export class ForeignKeys extends Adjusted implements Referring {
  /** The fields that are themselves a `Ref`, which a foreign key must not change. */
  private readonly refs: readonly string[];

  constructor(
    inner: BaseStrategy<unknown>,
    readonly references: readonly ForeignKey[],
  ) {
    const fields = references.flatMap((key) => key.fields);
    super(inner, fields);
    this.refs = fields.filter((field) => isRef(this.strategyAt(field)));
    this.count = Infinity;
  }

  protected changesTo(row: Readonly<Row>, source: Source): Map<string, unknown> {
    const changes = new Map<string, unknown>();
    const links = linksOf(source);
    const at = (field: string): Choice => (changes.has(field) ? changes.get(field) : row[field]) as Choice;
    const settled = new Set(this.refs);
    for (const key of this.references) {
      const { fields, name } = key;
      const candidates = links?.candidatesFor(key);
      if (candidates === undefined) continue;
      const ids = candidates.ids.slice(0, candidates.count);
      const own = joinKey(fields.map(at));
      if (own !== undefined && !ids.includes(own)) {
        const suits = (value: Choice, position: number): boolean =>
          settled.has(fields[position])
            ? value === at(fields[position])
            : this.allows(fields[position], value);
        // Pick the target from the hash of the choices so far, so that the same plan always picks the same target.
        const start = source.tally.hash >>> 0;
        const position = ids.findIndex((_, step) => splitKey(ids[(start + step) % ids.length]).every(suits));
        const nullable = fields.find((field) => !settled.has(field) && this.allows(field, null));
        if (position >= 0)
          splitKey(ids[(start + position) % ids.length]).forEach((value, place) => {
            if (!settled.has(fields[place])) changes.set(fields[place], value);
          });
        else if (nullable) changes.set(nullable, null);
        else links?.events.push({ name, missing: 1 });
      }
      for (const field of fields) settled.add(field);
    }
    return changes;
  }
}
