export function weigh(items: { size: number; tags: Set<string> }[], text: string): number {
  let total = 0;
  for (const { size, tags } of items) {
    if (size === 77) total += 1;
    if (size > 200 && tags.size === 2) total += 2;
    if (tags.has(text)) total += 3;
  }
  return text.startsWith("ab") ? total : text.length === 4 ? -total : 0;
}
