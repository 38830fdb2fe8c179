import { forAll, type i32, type Json, type u8, type u32 } from "arbitype";

interface Customer {
  id: u32;
  name: string;
  email?: string;
  member: boolean;
  state: "new" | "active" | "closed";
}

interface Line {
  sku: string;
  count: u8;
  price: u32;
}

type Tree = null | { left: Tree; key: i32; right: Tree };

const size = (tree: Tree): number => (tree ? 1 + size(tree.left) + size(tree.right) : 0);

const options = { cases: 256, persist: false };

forAll((a: i32, b: number) => Math.max(a, b) >= a, options);
forAll((text: string) => text.trim().length <= text.length, options);
forAll((customer: Customer) => ({ ...customer }).id === customer.id, options);
forAll((lines: Line[]) => lines.reduce((sum, line) => sum + line.count * line.price, 0) >= 0, options);
forAll((tree: Tree) => size(tree) >= 0, options);
forAll((value: Json) => JSON.stringify(value) !== undefined, options);
