// Properties import this file, so it must hold no literal that arbitype could offer them.

export const same = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

/** Whether any string or key in `value`, at any depth, passes `test`. */
export function someText(value: unknown, test: (text: string, isKey: boolean) => boolean): boolean {
  if (typeof value === "string") return test(value, false);
  if (typeof value !== "object" || value === null) return false;
  return Object.entries(value).some(
    ([key, item]) => (!Array.isArray(value) && test(key, true)) || someText(item, test),
  );
}
