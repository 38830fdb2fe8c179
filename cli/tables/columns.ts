/** Works out each column's arbitype type: the values that the column can store and return unchanged. */
import type { Column, Dialect } from "./database.js";

const DAY = 86_400_000;
const SAFE = Number.MAX_SAFE_INTEGER;

// prettier-ignore
const INTEGER_BITS: Record<string, number> = {
  tinyint: 8, smallint: 16, int2: 16, smallserial: 16, mediumint: 24, int: 32, integer: 32, int4: 32, serial: 32, oid: 32,
  bigint: 64, int8: 64, bigserial: 64,
};
/** The size limits of these MySQL types, in bytes. A UTF-16 code unit takes up to three bytes. */
const MYSQL_BYTES: Record<string, number> = { tinytext: 255, text: 65_535, tinyblob: 255, blob: 65_535 };

const DAY_TEXT = "(?:19|20)[0-9]{2}-(?:0[1-9]|1[0-2])-(?:0[1-9]|1[0-9]|2[0-8])";
const TIME_TEXT = "(?:[01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9]";

const matching = (pattern: string): string => `Matching<${JSON.stringify(pattern)}>`;

/** Maps the first word of an SQL type to its arbitype type, for columns that the ORM returns as strings. */
const TEXT_FORMS: Record<string, string> = {
  uuid: "Uuid",
  date: 'Format<"date">',
  datetime: matching(`${DAY_TEXT} ${TIME_TEXT}`),
  time: matching(TIME_TEXT),
  interval: matching(`(?:[2-9]|[1-9][0-9]{1,2}) days|${TIME_TEXT}`),
  inet: 'Format<"ipv4"> | Format<"ipv6">',
  cidr: matching("10\\.(?:1?[1-9])?[0-9]\\.0\\.0/16"),
  macaddr: matching("[0-9a-f]{2}(?::[0-9a-f]{2}){5}"),
  macaddr8: matching("[0-9a-f]{2}(?::[0-9a-f]{2}){7}"),
};

interface SqlType {
  word: string;
  /** The numbers in parentheses, such as `[10, 2]` for `decimal(10, 2)`. */
  sizes: number[];
  isUnsigned: boolean;
}

function parse(sql: string): SqlType {
  const sizes = /\(([-\d, ]+)\)/.exec(sql)?.[1].split(",").map(Number) ?? [];
  return { word: /\w*/.exec(sql)?.[0] ?? "", sizes, isUnsigned: sql.includes("unsigned") || sql === "oid" };
}

function whole(least: bigint, most: bigint, holds: Column["holds"]): string {
  if (holds === "bigint") return `Between<bigint, ${least}n, ${most}n>`;
  return `Int<${Math.max(Number(least), -SAFE)}, ${Math.min(Number(most), SAFE)}>`;
}

/**
 * Returns a regex for a decimal as a string. With `isPadded`, the fraction keeps its trailing zeros (`1.50`), as a
 * database returns it.
 */
function decimalPattern(
  { sizes: [precision = 24, scale = 0], isUnsigned }: SqlType,
  isPadded: boolean,
): string {
  // PostgreSQL allows any scale: `numeric(2, -3)` holds up to 99000, and `numeric(2, 5)` up to 0.00099.
  const places = Math.max(0, Math.min(scale, precision));
  const digits = precision - places;
  const zeros = (count: number): string => (count > 0 ? `0{${count}}` : "");
  const before = digits > 0 ? `(?:0|[1-9][0-9]{0,${digits - 1}}${zeros(-scale)})` : "0";
  const point = `\\.${zeros(scale - precision)}`;
  const after =
    places === 0 ? "" : isPadded ? `${point}[0-9]{${places}}` : `(?:${point}[0-9]{0,${places - 1}}[1-9])?`;
  return `${isUnsigned ? "" : "(?:-(?![0.]*$))?"}${before}${after}`;
}

/**
 * Fills in a precision and scale if the type states none. MySQL defaults to (10, 0). Other databases accept any number,
 * so we choose a size.
 */
function withPrecision(type: SqlType, dialect: Dialect): SqlType {
  const sizes =
    type.word === "money"
      ? [18, 2]
      : dialect === "mysql"
        ? [10, 0]
        : dialect === "sqlite"
          ? [15, 6]
          : [24, 6];
  return type.sizes.length > 0 ? type : { ...type, sizes };
}

function numeric({ holds, origin }: Column, type: SqlType, dialect: Dialect): string | undefined {
  const { word, sizes, isUnsigned } = type;
  if (Object.hasOwn(INTEGER_BITS, word)) {
    const isWide = (dialect === "sqlite" && word === "integer") || (dialect === "mysql" && word === "serial");
    const bits = BigInt((isWide ? 64 : INTEGER_BITS[word]) - Number(!isUnsigned));
    const least = origin === "serial" || word.includes("serial") ? 1n : isUnsigned ? 0n : -(2n ** bits);
    return whole(least, 2n ** bits - 1n, holds);
  }
  if (word === "year") return "Int<1901, 2155>";
  const isFloat = /^(?:real|float[48]?|double)$/.test(word);
  if (isFloat && sizes.length < 2) {
    const isSingle =
      word === "float4" || word === (dialect === "mysql" ? "float" : dialect === "postgresql" && "real");
    const float = isSingle ? "Finite<f32>" : "number";
    return isUnsigned ? `NonNegative<${float}>` : float;
  }
  if (!isFloat && !/^(?:numeric|decimal)$/.test(word)) return undefined;
  const [precision, scale = 0] = withPrecision(type, dialect).sizes;
  const wholeDigits = precision - scale;
  // Limit the digits, since a JavaScript number keeps 15 significant digits and an SQL `float` may keep only 6.
  const mostDigits = holds === "bigint" ? 18 : word === "float" ? 6 : 15;
  const leadingZeros = Math.max(0, -wholeDigits);
  const places = holds === "bigint" ? 0 : Math.max(0, Math.min(scale, leadingZeros + 6));
  const most = 10n ** BigInt(Math.max(0, Math.min(wholeDigits + places, mostDigits))) - 1n;
  const integers = whole(isUnsigned ? 0n : -most, most, holds);
  if (scale < 0) return `MultipleOf<${integers}, ${10n ** BigInt(-scale)}${holds === "bigint" ? "n" : ""}>`;
  if (places === 0) return integers;
  const bound = Number(`${most}e-${places}`);
  return `Between<MultipleOf<number, ${Number(`1e-${places}`)}>, ${isUnsigned ? 0 : -bound}, ${bound}>`;
}

function moment({ word, sizes: [digits] }: SqlType, dialect: Dialect): string {
  const step = word === "date" ? DAY : 10 ** Math.max(0, 3 - (digits ?? (dialect === "mysql" ? 0 : 3)));
  const [least, most] =
    word.startsWith("time") && !word.startsWith("timestamp")
      ? ["1970-01-01", "1970-01-01T23:59:59Z"]
      : dialect === "mysql" && word === "timestamp"
        ? ["1970-01-02", "2038-01-18"]
        : ["1900-01-01", "2100-01-01"];
  return `Between<${step > 1 ? `MultipleOf<Date, ${step}>` : "Date"}, "${least}", "${most}">`;
}

function text({ origin }: Column, type: SqlType, dialect: Dialect, isKey: boolean): string | undefined {
  const {
    word,
    sizes: [size],
  } = type;
  if (Object.hasOwn(TEXT_FORMS, word)) return TEXT_FORMS[word];
  if (word === "timestamp")
    return matching(
      `${dialect === "mysql" ? DAY_TEXT.replace(/^.*?\}/, "(?:19[89]|20[0-2])[0-9]") : DAY_TEXT} ${TIME_TEXT}`,
    );
  if (/^(?:numeric|decimal)$/.test(word)) return matching(decimalPattern(withPrecision(type, dialect), true));
  if (word === "bit" || word === "varbit")
    return matching(`[01]{${word === "bit" ? (size ?? 1) : `0,${size ?? ""}`}}`);
  if (!/(?:text|char|binary|^string)$/.test(word)) return undefined;
  const isPadded = word === "char" || word === "binary";
  const bytes = dialect === "mysql" ? MYSQL_BYTES[word] : undefined;
  const most = size ?? (isPadded ? 1 : bytes && Math.floor(bytes / 3));
  if (origin === "uuid" && (isPadded ? most === 36 : (most ?? 36) >= 36)) return "Uuid";
  if (origin === "cuid" && (isPadded ? most === 25 : (most ?? 25) >= 25)) return matching("c[0-9a-z]{24}");
  // MySQL and `citext` compare keys case-insensitively, and MySQL also ignores accents and trailing spaces.
  const isFolded = isKey && (dialect === "mysql" || word === "citext");
  if (isPadded || isFolded || word.endsWith("binary"))
    return matching(`${isFolded ? "[a-z0-9]" : "[!-~]"}{${isPadded ? most : `0,${most ?? ""}`}}`);
  // Limit a key's length: a PostgreSQL index entry holds about 2,700 bytes, and a key may have several columns.
  const limit = isKey && dialect === "postgresql" ? Math.min(most ?? Infinity, 255) : most;
  return limit === undefined || limit > 1_000_000 ? "string" : `Size<string, 0, ${limit}>`;
}

/**
 * Returns a type name for a decimal column, such as `Decimal10_2`. `texts` is the type of the strings, such as "1.5",
 * that the column's decimal objects are built from.
 */
export function decimalOf({ sql }: Column, dialect: Dialect): { name: string; texts: string } {
  const type = withPrecision(parse(sql), dialect);
  return {
    name: `Decimal${type.sizes.join("_").replace("-", "Minus")}`,
    texts: matching(decimalPattern(type, false)),
  };
}

/**
 * Returns the type of one value of the column. Returns "" if the ORM's row type needs no narrowing, and `undefined` if
 * no type can describe what the column stores. `isKey` is true if the column is part of a unique key.
 */
export function typeOf(column: Column, dialect: Dialect, isKey: boolean): string | undefined {
  const type = parse(column.sql);
  switch (column.holds) {
    case "number":
    case "bigint":
      return numeric(column, type, dialect);
    case "string":
      return text(column, type, dialect, isKey);
    case "date":
      return moment(type, dialect);
    case "decimal":
      return decimalOf(column, dialect).name;
    case "json":
      return type.word === "line" ? undefined : /^(?:point|geometry)$/.test(type.word) ? "" : "Json";
    case "bytes": {
      const most =
        dialect === "mysql" && type.word !== "bit" ? (type.sizes[0] ?? MYSQL_BYTES[type.word]) : undefined;
      if (type.word === "bit") return undefined;
      return most === undefined ? "" : `Size<Uint8Array, ${type.word === "binary" ? most : 0}, ${most}>`;
    }
    case "array":
      if (type.word.endsWith("vec") || type.word === "vector")
        return `Size<Between<f32, -1000, 1000>[], ${type.sizes[0]}>`;
      return type.word === "line" ? undefined : "";
    default:
      return column.holds === "exact" ? "" : undefined;
  }
}
