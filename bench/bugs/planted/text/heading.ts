/** Bug: the rule is measured before the title is upper-cased. */
export const heading = (title: string): [text: string, rule: string] => [
  title.toUpperCase(),
  "=".repeat(title.length),
];
