/** Bug: renaming a file to its own name deletes it. */
export function rename(files: ReadonlySet<string>, from: string, to: string): Set<string> {
  const renamed = new Set(files);
  if (to && files.has(from)) renamed.add(to).delete(from);
  return renamed;
}
