/** Bug: tests for emptiness before trimming. */
export const initial = (name: string): string => (name ? name.trim().charAt(0) : "?");
