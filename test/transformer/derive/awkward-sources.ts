/** Small types of the kinds that break tools which read TypeScript types. Each declares `T`. */
export const AWKWARD = {
  "recursive-array-field": `interface Folder { label: string; subfolders: Folder[] }
type T = Folder;`,
  "recursive-union-through-array": `type Layout =
  | { kind: "gap"; size: number }
  | { kind: "frame"; inner: Layout }
  | { kind: "row"; cells: Layout[] };
type T = Layout;`,
  "recursive-without-exit": `type Ring = { weight: number; following: Ring };
type T = Ring;`,
  "recursive-json-value": `type Blob2 = boolean | number | Blob2[] | { [field: string]: Blob2 };
type T = Blob2;`,
  "recursive-nullable-branches": `interface Fork { north: Fork | null; east: Fork | null; south: Fork | null; west?: Fork }
type T = Fork;`,
  "enum-computed-members": `enum Access { Read = 1 << 2, Write = 1 << 3, Both = Read | Write, Next }
type T = { access: Access };`,
  "enum-runtime-member": `enum Width { Fixed = 2, Measured = "abcde".length }
type T = { width: Width };`,
  "enum-negative-member": `const enum Tilt { Back = -15, Level = 0, Forward = 15 }
type T = { tilt: Tilt; nudge: -0.5 | 0.5; debt: -7n | 7n };`,
  "enum-in-ambient-namespace": `declare namespace Printer {
  enum Tray { Upper, Lower }
  enum Finish { Matte = "matte", Gloss = "gloss" }
  interface Job { tray: Tray; finish: Finish }
}
type T = Printer.Job;`,
  "map-and-set-fields": `type T = { stock: Map<string, number>; flags: ReadonlySet<boolean>; seen: Map<"in" | "out", Date> };`,
  "readonly-mapped": `type T = Readonly<{ title: string; pages: readonly number[]; span: readonly [number, number] }>;`,
  "intersection-deep-merge": `type Sized = { box: { dims: { width: number } } };
type Tall = { box: { dims: { height: number } } };
type Stamped<X> = X & { box: { sealed: boolean } };
type T = Stamped<Sized & Tall>;`,
  "same-name-two-scopes": `namespace Depot { export type Code = number; export interface Crate { code: Code } }
namespace Shop { export type Code = Depot.Crate; export interface Crate { code: Code; open: boolean } }
type T = { shop: Shop.Crate; depot: Depot.Crate };`,
  "template-union-product":
    'type Digit = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9;\ntype Wing = "N" | "E" | "S" | "W";\ntype T = `${Wing}-${Digit}${Digit}${Digit}`;',
  "template-number-hole":
    "type T = { offset: `${number}rem`; serial: `sn${bigint}`; path: `/${string}/edit`; shout: Uppercase<string> };",
  "mapped-conditional-keys":
    "interface Sensor { name: string; volts: number; amps: number; online: boolean }\ntype Peaks<X> = { [K in keyof X as X[K] extends number ? `peak${Capitalize<K & string>}` : never]: X[K] };\ntype T = Peaks<Sensor>;",
  "mapped-over-never": `type Leftover = Exclude<"x" | "y", "x" | "y">;
type T = { rest: Record<Leftover, number>; banned?: never; none: never[] };`,
  "tuple-with-rest": `type T = { tail: [string, ...boolean[]]; middle: [number, ...string[], boolean]; pair: [string, number] };`,
  "index-signature-known-keys": `type T = { total: number; unit?: "kg" } & { [extra: string]: number | string };`,
  "exact-optional": `type T = { nickname?: string; note?: string | undefined; score: number | undefined };`,
  "branded-primitives": `declare const unit: unique symbol;
type Metres = number & { readonly [unit]: "metres" };
type Sku = string & { readonly __kind: "sku" };
type T = { length: Metres; sku: Sku };`,
  "multiple-of-fraction": `type T = {
  /** @multipleOf 2.5 */
  plate: number;
};`,
  "narrow-float-range": `type T = {
  /**
   * @minimum 0
   * @maximum 0.3
   */
  opacity: number;
};`,
  "contradictory-bounds": `type T = {
  /**
   * @minimum 40
   * @maximum 10
   * @multipleOf 3
   */
  batch: number;
};`,
  "bigint-range": `type T = {
  /**
   * @minimum 9007199254740993
   * @maximum 9007199254740999
   */
  ledger: bigint;
};`,
  "pattern-with-length": `type T = {
  /**
   * @pattern ^[a-f]+_[0-9]+$
   * @minLength 12
   * @maxLength 14
   */
  slug: string;
};`,
  "unique-items-small-domain": `type T = {
  /**
   * @uniqueItems
   * @minItems 3
   */
  suits: ("club" | "heart" | "spade" | "diamond")[];
};`,
  "format-variety": `type T = {
  /** @format byte */
  payload: string;
  /** @format regex */
  matcher: string;
};`,
};
