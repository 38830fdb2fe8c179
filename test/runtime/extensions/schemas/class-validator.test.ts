/** DTOs. class-validator itself judges every value. */
import { inspect } from "node:util";
import * as validator from "class-validator";
import { plainToInstance } from "class-transformer";
import { expect, test } from "vitest";
import { MemoryProject } from "../../../transformer/memory-project.js";
import { ScratchStore } from "../../scratch.js";

const HEADER = `import "reflect-metadata";
import * as v from "class-validator";
import { Transform, Type } from "class-transformer";
import { IntersectionType, OmitType, PartialType, PickType } from "@nestjs/mapped-types";
import { any, check, fromClass, fromSchema, register, type Format, type Int, type Ordered, type Ref, type Unique } from "arbitype";`;

const projectOf = (main, dto = "") =>
  new MemoryProject(
    {
      "dto.ts": `${HEADER}\n${dto}`,
      "main.ts": `${HEADER}\nimport * as dto from "./dto";\nexport { dto };\n${main}`,
    },
    { experimentalDecorators: true, useDefineForClassFields: false },
  );
const sampled = (strategy, dto, count = 100) =>
  projectOf(`export const values = ${strategy}.sample(${count}, { seed: 1 });`, dto).run();
const errorsIn = (values) => values.flatMap((value) => validator.validateSync(value).map(String));
const variety = (values, read) => new Set(values.map((value) => JSON.stringify(read(value)))).size;

const TEXTS = `IsAlpha() IsAlphanumeric() IsAscii() IsBase32() IsBase58() IsBase64() IsBase64({urlSafe:true}) IsBIC() IsBooleanString()
  IsBtcAddress() IsByteLength(2,9) IsCreditCard() IsCurrency() IsDataURI() IsDateString() IsDateString({strict:true}) IsDecimal() IsEAN() IsEmail()
  IsEthereumAddress() IsFirebasePushId() IsFQDN() IsFullWidth() IsHalfWidth() IsHash("md5") IsHash("sha256") IsHash("tiger192") IsHexadecimal()
  IsHexColor() IsHSL() IsIBAN() IsIdentityCard("ES") IsIP() IsIP(6) IsISBN() IsISIN() IsISO31661Alpha2() IsISO31661Alpha3()
  IsISO31661Numeric() IsISO4217CurrencyCode() IsISO6391() IsISO8601() IsISRC() IsISSN() IsJSON() IsJWT() IsLatitude() IsLatLong()
  IsLocale() IsLongitude() IsLowercase() IsMACAddress() IsMagnetURI() IsMilitaryTime() IsMimeType() IsMobilePhone() IsMongoId()
  IsMultibyte() IsNumberString() IsOctal() IsPassportNumber("US") IsPhoneNumber() IsPort() IsPostalCode("DE") IsRFC3339() IsRgbColor()
  IsSemVer() IsStrongPassword() IsSurrogatePair() IsTaxId() IsTimeZone() IsUppercase() IsUrl() IsUrl({protocols:["ftp"],require_protocol:true})
  IsUUID() IsUUID("4") IsVariableWidth() Contains("a.b") NotContains("a") Length(2,4) MinLength(9) MaxLength(3) Matches(/^a\\d+$/i) IsString()
  IsNotEmpty() IsIn(["a","b","c"]) IsNotIn([""]) NotEquals("") IsEnum({A:"a",B:"b",C:"c"}) IsDefined() Allow()`;
const DECORATED = [
  ...TEXTS.split(/\s+/).map((decorator) => [decorator, "string"]),
  ..."IsInt() IsNumber() IsNumber({maxDecimalPlaces:2}) IsDivisibleBy(7) IsPositive() IsNegative() Min(1e6) Max(-5) IsLatitude() IsLongitude()"
    .split(" ")
    .map((decorator) => [decorator, "number"]),
  ..."ArrayNotEmpty() ArrayMinSize(9) ArrayMaxSize(2) ArrayUnique() ArrayContains([7]) ArrayNotContains([0]) Min(9,{each:true})"
    .split(" ")
    .map((decorator) => [decorator, "number[]"]),
  ..."IsDate() IsInstance(Date)".split(" ").map((decorator) => [decorator, "Date"]),
  ["MinDate(new Date(2e12))", "Date"],
  ["MaxDate(() => new Date(-9))", "Date"],
  ["IsEmail({}, { each: true })", "Set<string>"],
  ..."IsString() IsInt() IsArray() IsObject() IsNotEmptyObject()"
    .split(" ")
    .map((decorator) => [decorator, "unknown"]),
];

test("each decorator gives varied values, nearly all of which are built and not filtered", () => {
  const { warnings } = new ScratchStore();
  const classes = DECORATED.map(
    ([decorator, type], at) => `export class C${at} { @v.${decorator} a!: ${type} }`,
  );
  const { values } = projectOf(
    `export const values = [${DECORATED.map((_, at) => `() => { const seen: object[] = []; check((x: dto.C${at}) => void seen.push(x), { cases: 40 }); return seen; }`)}];`,
    classes.join("\n"),
  ).run();
  const faults = DECORATED.flatMap(([decorator], at) => {
    const seen = values[at]();
    const kinds = variety(seen, ({ a }) => (a instanceof Set ? [...a] : inspect(a)));
    return errorsIn(seen).length > 0 || kinds < (/^Is(?:In|Enum|BooleanString)\(/.test(decorator) ? 3 : 15)
      ? [`${decorator}: ${kinds}`]
      : [];
  });
  expect(faults).toEqual([]);
  // `IsNotEmptyObject` really does throw for an object with a key called `hasOwnProperty`.
  expect(warnings.filter((text) => !/commonest forms|a JWT has|hasOwnProperty is not/.test(text))).toEqual(
    [],
  );
});

test("the table above has every decorator that the library has", () => {
  const others = /^(?:Validat\w+|IsOptional|IsEmpty|Equals|IsBoolean|MetadataStorage)$/;
  const names = Object.keys(validator).filter((name) => /^[A-Z][a-z]/.test(name) && !others.test(name));
  expect(names.filter((name) => !DECORATED.some(([decorator]) => decorator.startsWith(`${name}(`)))).toEqual(
    [],
  );
});

const USERS = `class Address { @v.Matches(/^\\d{5}$/) zip!: string }
class Base { @v.IsUUID("4") id!: string }
export class User extends Base {
  @v.IsEmail() @v.IsLowercase() @v.MaxLength(30) email!: string;
  @v.IsInt() @v.Min(18) @v.Max(120) @Type(() => Number) age!: number;
  @v.IsOptional() @v.IsString() @v.Length(1, 9) bio?: string | null;
  @v.IsOptional() @v.IsInt() @v.Min(1) page: number = 1;
  @v.IsBoolean() agrees?: boolean;
  @v.ValidateNested({ each: true }) @Type(() => Address) @v.ArrayMaxSize(2) homes!: Address[];
  @v.IsOptional() @v.ValidateNested() @Type(() => User) boss?: User;
  get label() { return this.email; }
}
export class Update extends PartialType(OmitType(User, ["id", "boss", "homes"] as const)) {}
export class Both extends IntersectionType(PickType(User, ["age"] as const), Base) {}`;

test("inheritance, nesting, recursion and optional fields, with classes that are not exported", () => {
  const { values, dto } = sampled("any<dto.User>()", USERS);
  expect(errorsIn(values)).toEqual([]);
  expect(values.every((user) => user instanceof dto.User && user.label === user.email)).toBe(true);
  expect(variety(values, ({ bio }) => (bio ? "text" : String(bio)))).toBe(3);
  expect(variety(values, ({ agrees }) => agrees)).toBe(2);
  expect(variety(values, ({ homes }) => homes.length)).toBe(3);
  expect(values.find(({ homes }) => homes.length > 0).homes[0].constructor.name).toBe("Address");
  expect(values.find(({ boss }) => boss).boss).toBeInstanceOf(dto.User);
});

test("Nest's mapped types", () => {
  const { values } = sampled("any<[dto.Update, dto.Both]>()", USERS);
  expect(errorsIn(values.flat())).toEqual([]);
  expect(variety(values, ([update]) => Object.keys(update).sort())).toBeGreaterThan(8);
  expect(values.map(([, both]) => Object.keys(both).sort().join())).toEqual(values.map(() => "age,id"));
});

test("wrappers narrow a DTO, and tie it to others", () => {
  const type = `{ users: Unique<Ordered<dto.User & { age: Int<0, 30>; page: Int<0, 99> }, "page", "age">[], "id">; first: Ref<dto.User, "id"> }`;
  const { values } = sampled(`any<${type}>()`, USERS.replace(/.*boss\?.*/, "").replace(', "boss"', ""), 40);
  const users = values.flatMap((value) => value.users);
  expect(errorsIn(users)).toEqual([]);
  expect(users.filter(({ age, page }) => age > 30 || page > age)).toEqual([]);
  expect(values.every((value) => value.users.some(({ id }) => id === value.first))).toBe(true);
});

test("a failure shrinks inside the rules, and replays as an instance", () => {
  const { persist, warnings } = new ScratchStore();
  const { run, seen, dto } = projectOf(
    `export const seen: object[] = [];
export const run = (persist: string) => check((both: dto.Both) => (seen.push(both), both.age < 50), { persist });`,
    USERS,
  ).run();
  expect(run(persist).counterexample[0].age).toBe(50);
  expect(errorsIn(seen.splice(0))).toEqual([]);
  run(persist);
  expect([seen[0] instanceof dto.Both, seen[0].age, warnings]).toEqual([true, 50, []]);
});

test("near misses are refused as they are and after a pipe, and each field has some", () => {
  const { values, dto } = sampled("fromSchema(dto.User, { invalid: true })", USERS, 300);
  const errors = values.map((value) => validator.validateSync(plainToInstance(dto.User, value)));
  expect(errors.filter(({ length }) => length !== 1)).toEqual([]);
  expect(values.filter((value) => validator.validateSync(value).length === 0)).toEqual([]);
  expect(new Set(errors.map(([{ property }]) => property))).toEqual(
    new Set("id email age bio page agrees homes boss".split(" ")),
  );
});

const custom = (name, body, options = "") =>
  `@v.ValidatorConstraint({ name: "${name}"${options} }) class ${name} { validate(value: any, args: any) { return ${body}; } }`;

test("a custom validator filters, and is offered formats if it refuses plain text", () => {
  const { warnings } = new ScratchStore();
  const source = `${custom("Above", "value > args.object.low")} ${custom("Money", `["USD", "EUR"].includes(value) || /^[A-Z]{3}$/.test(value)`)} ${custom("Free", "Promise.resolve(false)", ", async: true")}
export class Bid { @v.IsInt() low!: number; @v.Validate(Above) high!: number; @v.Validate(Money) currency!: string; @v.Validate(Free) name!: string }`;
  const { result } = projectOf(
    "export const result = check((bid: dto.Bid) => bid.high > bid.low && bid.currency.length === 3);",
    source,
  ).run();
  expect(result).toMatchObject({ ok: true, cases: 256 });
  expect(warnings).toEqual([
    expect.stringContaining("`Bid.name` is async"),
    expect.stringContaining("`Money` refuses plain text, and gets texts of the format currency"),
  ]);
});

test("`ValidateIf` gives both sides of its condition", () => {
  const { values } = sampled(
    "any<dto.Mail>()",
    "export class Mail { sends!: boolean; @v.ValidateIf((mail) => mail.sends) @v.IsEmail() to?: string }",
    300,
  );
  expect(errorsIn(values)).toEqual([]);
  expect(variety(values, ({ sends, to }) => [sends, to === undefined, validator.isEmail(to)])).toBe(4);
});

test("where a field's type and its decorators disagree, the decorators hold, with a warning", () => {
  const { warnings } = new ScratchStore();
  const { values } = sampled("any<dto.Visit>()", "export class Visit { @v.IsDateString() day!: Date }");
  expect([errorsIn(values), warnings]).toEqual([[], [expect.stringContaining("the type of `Visit.day`")]]);
});

test("decorators that leave no value are an error that names the field", () => {
  expect(() => sampled("any<dto.Odd>()", "export class Odd { @v.Min(5) @v.Max(1) a!: number }")).toThrow(
    "`Odd.a`",
  );
});

const MARKED = "// @derive Arbitrary\nexport class Marked { @v.IsEmail() email!: string }";

test("a marked class keeps its values, and says how to have its decorators kept", () => {
  const { warnings } = new ScratchStore();
  expect(errorsIn(sampled("any<dto.Marked>()", MARKED).values)).not.toEqual([]);
  expect(warnings).toEqual([expect.stringMatching(/`Marked` is marked.*remove the mark/)]);
  expect(errorsIn(sampled("any<dto.Marked>()", MARKED.replace(/.*/, "")).values)).toEqual([]);
});

test("the advice for a DTO with a constructor works as it is pasted", () => {
  const source =
    "export class Made { @v.IsEmail() email!: string; constructor(parts?: Partial<Made>) { Object.assign(this, parts); } }";
  const [error] = projectOf('import { Made } from "./dto"; any<Made>();', source).errors();
  const advice = /`(register<Made>\(from[^`]*)`/.exec(error)[1];
  const { values } = projectOf(
    `import { Made } from "./dto"; ${advice}; export const values = any<Made>().sample(20);`,
    source,
  ).run();
  expect([errorsIn(values), values.length]).toEqual([[], 20]);
});

test("a field that may hold anything holds JSON", () => {
  const source =
    "export class Page { @v.IsOptional() a: any; @v.IsObject() b!: Record<string, unknown>; @v.IsArray() c!: any[] }";
  const plain = sampled("any<dto.Page>()", source).values.map(({ a = null, b, c }) => [a, b, c]);
  expect(JSON.parse(JSON.stringify(plain))).toEqual(plain);
  expect(variety(plain, ([a]) => typeof a)).toBe(4);
});
