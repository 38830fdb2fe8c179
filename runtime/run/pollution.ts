/** Code that runs `totals[id].sum = 1` with the id `"__proto__"` changes every object in the process. */

const BARE = {};

/** The keys that every object has been given. What the language itself puts there is not enumerable. */
export function inheritedKeys(): string[] {
  const keys: string[] = [];
  for (const key in BARE) keys.push(key);
  return keys;
}

/** Takes off `Object.prototype` what was not there `before`, so that it spoils no later case. Returns the error to report. */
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
