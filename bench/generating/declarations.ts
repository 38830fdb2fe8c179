/** What it costs to generate a DTO and a database, against the equal plain types. */
import {
  check,
  forAll,
  type Email,
  type Int,
  type Options,
  type Ref,
  type Size,
  type Unique,
  type Uuid,
} from "arbitype";
import {
  ArrayMaxSize,
  IsEmail,
  IsInt,
  IsOptional,
  IsUUID,
  Length,
  Max,
  Min,
  ValidateNested,
  validateSync,
} from "class-validator";
import { amount, times } from "../report/figures.js";
import { interleave, time } from "../statistics.js";
import type { Suite } from "../suite.js";

export class LineDto {
  @Length(1, 12) sku!: string;
  @IsInt() @Min(1) @Max(99) count!: number;
}

export class OrderDto {
  @IsUUID() id!: string;
  @IsEmail() email!: string;
  @IsOptional() @Length(0, 40) note?: string;
  @ArrayMaxSize(20) @ValidateNested({ each: true }) lines!: LineDto[];
}

interface PlainOrder {
  id: Uuid;
  email: Email;
  note?: Size<string, 0, 40>;
  lines: Size<{ sku: Size<string, 1, 12>; count: Int<1, 99> }[], 0, 20>;
}

/** As `arbitype tables` writes them. */
type Id = Int<1, 2147483647>;
interface User {
  id: Id;
  token: Uuid;
  name: Size<string, 0, 20>;
}
interface Post {
  id: Id;
  slug: Size<string, 0, 20>;
  authorId: Id;
}
interface PostRow extends Post {
  authorId: Ref<User, "id">;
}
interface Tables<Rows extends number> {
  User: Unique<Unique<Size<User[], Rows>, "id">, "token">;
  Post: Unique<Unique<Size<PostRow[], Rows>, "id">, ["authorId", "slug"]>;
}
interface PlainTables {
  User: Size<User[], 100>;
  Post: Size<Post[], 100>;
}

const MANY: Options = { seed: 1, cases: 2000, persist: false };
const FEW: Options = { seed: 1, cases: 50, persist: false };

function timed(run: () => { ok: boolean }): () => number {
  const measure = (): number =>
    time(() => {
      if (!run().ok) throw new Error("A property that always holds has failed.");
    });
  measure();
  return measure;
}

function dtoRow(rounds: number): string[] {
  const orders: OrderDto[] = [];
  forAll((order: OrderDto) => void orders.push(order), MANY);
  const [plain, whole, validation] = interleave(rounds, [
    timed(() => check((_: PlainOrder) => true, MANY)),
    timed(() => check((_: OrderDto) => true, MANY)),
    timed(() => ({ ok: orders.every((order) => validateSync(order).length === 0) })),
  ]);
  return [
    amount(plain),
    amount(whole - validation),
    times((whole - validation) / plain),
    amount(validation),
    "",
  ];
}

function tablesRow(rounds: number): string[] {
  const [plain, short, long] = interleave(rounds, [
    timed(() => check((_: PlainTables) => true, FEW)),
    timed(() => check((_: Tables<100>) => true, FEW)),
    timed(() => check((_: Tables<1000>) => true, FEW)),
  ]);
  return [amount(plain), amount(short), times(short / plain), "", times(long / short)];
}

const ROWS = { "a DTO": dtoRow, "two tables of 100 rows": tablesRow };

export const declarations: Suite = ({ rounds, wants }) => {
  const rows = Object.entries(ROWS).flatMap(([name, row]) => (wants(name) ? [[name, ...row(rounds)]] : []));
  return {
    tables: [
      [
        ["Milliseconds a run", "Plain type", "Declared", "Ratio", "Validation", "At ten times the rows"],
        ...rows,
      ],
    ],
  };
};
