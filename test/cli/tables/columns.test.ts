import { expect, test } from "vitest";
import { typeOf } from "../../../cli/tables/columns.js";

test.each([
  ["mysql", "tinyint unsigned", "number", "Int<0, 255>"],
  ["mysql", "mediumint", "number", "Int<-8388608, 8388607>"],
  ["mysql", "serial", "number", "Int<1, 9007199254740991>"],
  ["mysql", "bigint unsigned", "bigint", "Between<bigint, 0n, 18446744073709551615n>"],
  ["mysql", "float", "number", "Finite<f32>"],
  ["mysql", "real", "number", "number"],
  ["mysql", "decimal", "number", "Int<-9999999999, 9999999999>"],
  ["mysql", "decimal(5,2) unsigned", "number", "Between<MultipleOf<number, 0.01>, 0, 999.99>"],
  ["mysql", "year", "number", "Int<1901, 2155>"],
  ["mysql", "tinytext", "string", "Size<string, 0, 85>"],
  ["mysql", "binary(4)", "bytes", "Size<Uint8Array, 4, 4>"],
  ["mysql", "timestamp", "date", 'Between<MultipleOf<Date, 1000>, "1970-01-02", "2038-01-18">'],
  ["mysql", "datetime(3)", "date", 'Between<Date, "1900-01-01", "2100-01-01">'],
  ["postgresql", "serial", "number", "Int<1, 2147483647>"],
  ["postgresql", "time(0)", "date", 'Between<MultipleOf<Date, 1000>, "1970-01-01", "1970-01-01T23:59:59Z">'],
  ["postgresql", "bit(3)", "string", 'Matching<"[01]{3}">'],
  ["postgresql", "vector(3)", "array", "Size<Between<f32, -1000, 1000>[], 3>"],
  ["postgresql", "numeric(2, 5)", "number", "Between<MultipleOf<number, 0.00001>, -0.00099, 0.00099>"],
  ["postgresql", "numeric(2, 5)", "bigint", "Between<bigint, 0n, 0n>"],
  ["postgresql", "numeric(2, -3)", "number", "MultipleOf<Int<-99999, 99999>, 1000>"],
  ["postgresql", "numeric(2, -3)", "bigint", "MultipleOf<Between<bigint, -99999n, 99999n>, 1000n>"],
  ["postgresql", "xml", "string", undefined],
  ["postgresql", "line", "array", undefined],
  ["sqlite", "integer", "number", "Int<-9007199254740991, 9007199254740991>"],
  ["sqlite", "real", "number", "number"],
  ["sqlite", "text", "json", "Json"],
])("%s: %s as a %s", (dialect, sql, holds, type) => {
  expect(typeOf({ name: "a", sql, holds, isNullable: false, depth: 0 }, dialect, false)).toBe(type);
});

test.each([
  ["mysql", "varchar(9)", undefined, 'Matching<"[a-z0-9]{0,9}">'],
  ["postgresql", "citext", undefined, 'Matching<"[a-z0-9]{0,}">'],
  ["postgresql", "text", undefined, "Size<string, 0, 255>"],
  ["postgresql", "text", "uuid", "Uuid"],
  ["postgresql", "varchar(9)", "uuid", "Size<string, 0, 9>"],
])("%s: a key of %s, filled by %s", (dialect, sql, origin, type) => {
  expect(
    typeOf({ name: "a", sql, holds: "string", isNullable: false, depth: 0, origin }, dialect, true),
  ).toBe(type);
});
