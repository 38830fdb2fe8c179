// The generators are written out, since importing ../../domains.js would also load Hegel.
import type * as FastCheck from "fast-check";

// The argument names the version's package.
const fc = (await import(process.argv[2])) as typeof FastCheck;

type Tree = null | { left: Tree; key: number; right: Tree };

const size = (tree: Tree): number => (tree ? 1 + size(tree.left) + size(tree.right) : 0);

const finite = fc.double({ noNaN: true, noDefaultInfinity: true });
const u32 = fc.integer({ min: 0, max: 2 ** 32 - 1 });
const customers = fc.record(
  {
    id: u32,
    name: fc.string(),
    email: fc.string(),
    member: fc.boolean(),
    state: fc.constantFrom("new", "active", "closed"),
  },
  { requiredKeys: ["id", "name", "member", "state"] },
);
const orders = fc.array(fc.record({ sku: fc.string(), count: fc.nat(255), price: u32 }));
const { trees } = fc.letrec<{ trees: Tree }>((tie) => ({
  trees: fc.oneof(
    { depthSize: "small" },
    fc.constant(null),
    fc.record({ left: tie("trees"), key: fc.integer(), right: tie("trees") }),
  ),
}));

// Version 5 returns a promise.
const run = async <A,>(property: FastCheck.IProperty<A>): Promise<void> =>
  fc.assert(property, { numRuns: 256 });

await run(fc.property(fc.integer(), finite, (a, b) => Math.max(a, b) >= a));
await run(fc.property(fc.string(), (text) => text.trim().length <= text.length));
await run(fc.property(customers, (customer) => ({ ...customer }).id === customer.id));
await run(fc.property(orders, (lines) => lines.reduce((sum, line) => sum + line.count * line.price, 0) >= 0));
await run(fc.property(trees, (tree) => size(tree) >= 0));
await run(fc.property(fc.jsonValue(), (value) => JSON.stringify(value) !== undefined));
