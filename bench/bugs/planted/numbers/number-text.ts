/** Bug: zero loses its sign. */
export const writeNumber = (x: number): string => String(x);

export const readNumber = (text: string): number => Number(text);
