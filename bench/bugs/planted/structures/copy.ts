/** Bug: assigning to the prototype's accessor makes no key. */
export function copy<T>(source: Record<string, T>): Record<string, T> {
  const target: Record<string, T> = {};
  for (const [key, value] of Object.entries(source)) target[key] = value;
  return target;
}
