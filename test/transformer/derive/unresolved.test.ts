import { expect, test } from "vitest";
import { MemoryProject } from "../memory-project.js";

const SHIM =
  'declare module "*.vue" { const component: new () => { $props: {} }; export default component; }';

test.each([
  ['import type { Props } from "./Card.vue";', "Props"],
  ['import type { Props } from "./Card.svelte";', "keyof Props"],
  ['import Card from "./Card.vue";', 'InstanceType<typeof Card>["$props"]'],
  ['import type { Again } from "./index";', "{ inner: Partial<Again>[] }"],
  ['import type { Props } from "./Card.vue"; interface Own extends Omit<Props, "a"> {}', "Own"],
  ["", 'import("./Card.vue").Props'],
])("a type from a component is refused: %s %s", (header, type) => {
  const project = new MemoryProject({
    "shim.d.ts": SHIM,
    "index.ts": 'export type { Props as Again } from "./Card.vue";',
    "main.ts": `import { any } from "arbitype"; ${header} any<${type}>();`,
  });
  expect(project.errors().join()).toMatch(
    /comes from \.\/Card\.\w+, which TypeScript cannot read.\n {2}Move the type to a `.ts` file/,
  );
});
