/** Detects prototype pollution: `totals[id].sum = 1` with the id `"__proto__"` changes every object in the process. */

const BARE = {};

/** The keys that have been added to `Object.prototype`. The built-in keys are not enumerable, so they are left out. */
export function inheritedKeys(): string[] {
  const keys: string[] = [];
  for (const key in BARE) keys.push(key);
  return keys;
}

/**
 * Deletes the keys of `Object.prototype` that are not in `before`, so that they spoil no later case. Returns the error
 * to report, or `undefined` if there were none.
 */
export function undoPollution(before: readonly string[]): Error | undefined {
  for (const first in BARE) {
    if (before.includes(first)) continue;
    const added = inheritedKeys().filter((key) => !before.includes(key));
    for (const key of added) Reflect.deleteProperty(Object.prototype, key);
    return new Error(
      `The code wrote \`${added.join("`, `")}\` to \`Object.prototype\`, which changes every object. That has been undone.\n` +
        "Keep values under such keys in a `Map`, or in an object from `Object.create(null)`.",
    );
  }
  return undefined;
}
