/** Bug: names are lower-cased and composed when stored, but only lower-cased when looked up. */
export function directory(names: readonly string[]): (name: string) => boolean {
  const stored = new Set(names.map((name) => name.toLowerCase().normalize()));
  return (name) => stored.has(name.toLowerCase());
}
