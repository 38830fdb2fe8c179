/** Undoes a property's changes to `Object.prototype` while a failure is handled, and redoes them for each case. */

type Members = Map<string | symbol, PropertyDescriptor>;

function members(): Members {
  return new Map(
    Reflect.ownKeys(Object.prototype).map((key) => [
      key,
      // Remove the descriptor's prototype, or it would inherit a polluted `get` or `value`.
      Object.setPrototypeOf(Reflect.getOwnPropertyDescriptor(Object.prototype, key), null),
    ]),
  );
}

const clean = members();
let polluted: Members | undefined;

/** Makes the members of `Object.prototype` match `wanted`. Returns the old members, or `undefined` if none changed. */
function swapFor(wanted: Members): Members | undefined {
  const found = members();
  const keys = [...new Set([...found.keys(), ...wanted.keys()])].filter(
    (key) => found.has(key) !== wanted.has(key) || !Object.is(found.get(key)?.value, wanted.get(key)?.value),
  );
  for (const key of keys) {
    const member = wanted.get(key);
    if (member) Reflect.defineProperty(Object.prototype, key, member);
    else Reflect.deleteProperty(Object.prototype, key);
  }
  return keys.length > 0 ? found : undefined;
}

export function setPollutionAside(): void {
  polluted ??= swapFor(clean);
}

export function putPollutionBack(): void {
  if (polluted) swapFor(polluted);
  polluted = undefined;
}

export function unpolluted<T>(action: () => T): T {
  setPollutionAside();
  try {
    return action();
  } finally {
    putPollutionBack();
  }
}
