/** One star for each character. Bug: counts code units. */
export const mask = (secret: string): string => "*".repeat(secret.length);
