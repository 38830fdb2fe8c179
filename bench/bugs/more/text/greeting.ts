/** Bug: `replace` reads dollar patterns in the name. */
export const greet = (name: string): string => "Hello, {name}!".replace("{name}", name);
