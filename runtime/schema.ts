/**
 * The one contract between the transformer and the runtime. A file's schemas sit in one table and refer to each other
 * by position. A `Link` refers to a value in the user's program, such as a class. At compile time it is a description
 * of that value, and at run time a function that returns it.
 */

export type SchemaId = number;
export type Primitive = string | number | bigint | boolean | null | undefined;
export type LiveLink = () => unknown;

/** Both bounds are inclusive. */
export interface Sized {
  minSize?: number;
  maxSize?: number;
}

export interface Range<N> {
  min?: N;
  max?: N;
  /** Exclusive bounds. */
  above?: N;
  below?: N;
  /** Values are `offset` plus a multiple of `step`. */
  step?: N;
  offset?: N;
  nonZero?: boolean;
}

export interface NumberSchema extends Range<number> {
  kind: "number";
  bits?: 32 | 64;
  /** Whether NaN and the infinities may be generated, unless a bound rules them out. */
  nonFinite?: boolean;
  noNaN?: boolean;
  noNegativeZero?: boolean;
}

export interface BigIntSchema extends Range<bigint> {
  kind: "bigint";
}

export interface Pattern {
  /** The regex. If it comes from a template literal type, `\F{uuid}` marks a format. No real `u` regex has `\F`. */
  source: string;
  /** Absent for a pattern that the user gave as a string, which is parsed with the `u` flag if possible. */
  flags?: string;
  /** Whether the pattern may match anywhere in the string, as in JSON Schema, instead of matching all of it. */
  partial?: boolean;
}

/** A string format: a regex to generate from, and a check for the rules that the regex cannot express. */
export interface Format {
  source: string;
  check?: (text: string) => boolean;
  /** If true, any string that passes `check` is valid, and the pattern only guides generation. */
  isOpen?: boolean;
  /** Sets the check digits of a string that was generated from the pattern. */
  complete?: (text: string) => string;
  /** A narrower pattern, for the values that are met in practice. */
  typical?: string;
}

export interface StringSchema extends Sized {
  kind: "string";
  alphabet?: "any" | "char" | "lines";
  /** The unit of `minSize` and `maxSize`. If it is absent, the bounds hold in both units. */
  counts?: "codePoints" | "codeUnits";
  patterns?: Pattern[];
  formats?: string[];
  /** The formats that a library's schema defines. Only the runtime adds these. */
  ownFormats?: Format[];
}

/** A composite key: no two items may be equal in all of these fields at once. */
export interface UniqueKey {
  fields: string[];
  /** If true, an item with `null` or `undefined` in one of the fields differs from every other item, as in SQL. */
  ignoresNull?: boolean;
}

export interface ArraySchema extends Sized {
  kind: "array";
  /** Missing when no item is possible. */
  item?: SchemaId;
  unique?: boolean;
  /** Fields whose values must differ between items, such as "id". */
  uniqueBy?: (string | UniqueKey)[];
  /** What the items, or one field of each, add up to. */
  totals?: { total: number | bigint; field?: string }[];
  sorted?: boolean;
}

export interface TupleSchema {
  kind: "tuple";
  items: SchemaId[];
  /** The position of an array whose items are spread in place. */
  rest?: number;
  /** The names of the parameters, if the tuple is an argument list. */
  names?: string[];
  /** See `ObjectSchema.assemble`. */
  assemble?: unknown;
}

export interface Field<Link> {
  key: string | Link;
  value: SchemaId;
  optional?: boolean;
}

export interface ObjectSchema<Link> extends Sized {
  kind: "object";
  fields: Field<Link>[];
  /** Index signatures, narrowest key first. */
  indexes?: { key: SchemaId; value: SchemaId }[];
  /** Keys that no index signature may add, beside those of the fields. */
  reserved?: string[];
  /** The limit on the total number of keys. It is set only if optional fields could exceed it. */
  maxKeys?: number;
  /** The array, function or built-in that the fields are added to, as in `string[] & { name: string }`. */
  base?: SchemaId;
  /** The class whose instance gets the fields. `maker` is absent if only a `@Type` decorator leads to the class. */
  instanceOf?: { name: string; maker?: Link };
  /** Pairs of fields, of which the first is at most the second. */
  ordered?: [start: string, end: string][];
  /** Fields that together must equal the key of some "target" called `name`, like a composite foreign key in SQL. */
  foreignKeys?: { name: string; fields: string[]; isEarlier?: boolean }[];
  /** Emitted code that makes the object as a literal, so that every value has the same hidden class. */
  assemble?: unknown;
}

export interface UnionSchema {
  kind: "union";
  arms: SchemaId[];
  weights?: number[];
}

export interface BuiltinSchema extends Sized {
  kind: "builtin";
  name: string;
  of: SchemaId[];
  /** The bounds of a date, and what it is a multiple of, in milliseconds. */
  min?: number;
  max?: number;
  step?: number;
}

/** How a type relates to the Standard Schema from which it is inferred. */
export interface SchemaUse {
  /** The static type of the input that the whole Standard Schema accepts. */
  input?: SchemaId;
  /** The path to the type within the Standard Schema. A step is a key, or `null` for list items or record values. */
  path?: (string | null)[];
  givesInput?: boolean;
  /** Whether to generate near misses, which the schema rejects, instead of valid values. */
  isInvalid?: boolean;
  /** Which of `null` and `undefined` the type excludes, although the schema may return them. */
  without?: (null | undefined)[];
  /** Set if the type (`to`) is narrower than the schema's own static type (`from`). `name` is how `to` is written. */
  narrowed?: { from: SchemaId; to: SchemaId; name: string };
}

export type Schema<Link = LiveLink> =
  /** `name` is that of an enum's member, for printing. */
  (
    | { kind: "constant"; value?: Primitive; link?: Link; name?: string }
    | NumberSchema
    | BigIntSchema
    | StringSchema
    | ArraySchema
    | TupleSchema
    | ObjectSchema<Link>
    | UnionSchema
    | BuiltinSchema
    | { kind: "made"; name: string; maker: Link; isClass: boolean; args: SchemaId; mayFail?: boolean }
    | { kind: "function"; result?: SchemaId; arity?: number }
    | ({ kind: "calls"; methods: { name: string; args: SchemaId }[] } & Sized)
    /** With `dto`, the schema is a class, and `dto` maps names to the library functions that read and validate it. */
    | ({ kind: "standard"; schema: Link; members?: string[]; dto?: Record<string, Link> } & SchemaUse)
    /** A `Map` or a record that holds the items of the list `of`, each keyed by the value of its field `key`. */
    | { kind: "keyed"; of: SchemaId; key: string; isMap?: boolean }
    /** A result of an earlier call of one of these methods. */
    | { kind: "returned"; methods: string[] }
    /** An id of the type `of`, equal to the key of some "target" with the same `name`. */
    | { kind: "ref"; name: string; of: SchemaId; isEarlier?: boolean }
    /** A value of the type `of`, whose field or fields `key` hold the id that a "ref" can point at. */
    | { kind: "target"; name: string; key: string | string[]; of: SchemaId }
    /** A value of the type `of`, whose refs point at targets inside it. */
    | { kind: "linked"; of: SchemaId }
    | { kind: "registered"; key: string; of: SchemaId[] }
  ) & {
    /** Whether the schema refers to itself, directly or not. If so, generating it spends the size budget. */
    recursive?: boolean;
  };

/** Literals from the code under test. */
export interface Literals {
  numbers?: number[];
  bigints?: bigint[];
  strings?: string[];
  patterns?: Pattern[];
  /** Names of properties that the code reads, for the keys of records. */
  keys?: string[];
  /** The constants that a field or a parameter of each name is tested against, in the order of the code. */
  tested?: [name: string, constants: (number | bigint | string)[]][];
  /** The numbers that a length is tested against. */
  lengths?: number[];
}

/** Identifies a property within its file, even after a rename or an edit. */
export interface PropertyName {
  title: string;
  /** A hash of the property's code. */
  code: string;
  parameters: string[];
}

/** What the transformer emits once for a file. */
export interface FileTable {
  /** A warning for each type whose Standard Schema or decorators could not be used, with the reason and what to do. */
  unkept?: string[];
  /** The transformer's other warnings about the file's types. */
  warnings?: string[];
  /** The source file's path in its package, with forward slashes. */
  path: string;
  /** The running module's path or URL, from which the package's root is found. */
  location?: string;
  schemas: Schema[];
  literals: Literals;
  properties: PropertyName[];
  /** From the key "arbitype" of the package's package.json. */
  edition?: number;
  options?: object;
}

/** Where an argument comes from: a schema, a default that calls `draw`, or the running case. */
export type Parameter = SchemaId | "draw" | "case";

/** The hidden last argument that the transformer adds to a call. */
export interface Site {
  file: FileTable;
  /** The type of `any<T>()`, or the parameters of a property. */
  parameters: Parameter[];
  /** Schemas that cannot go in `file`, since they link to something in scope only at the call, like a local class. */
  locals?: Record<SchemaId, Schema>;
  /** The property's position in `file.properties`. */
  property?: number;
  /** Whether some parameter contains a `Ref`. The value that it points at may be in any other parameter. */
  isLinked?: boolean;
  /**
   * The fields and parameters that an `assume` or a `filter` tests. The user may be excluding some of their union arms
   * on purpose, so an untested arm there causes no warning.
   */
  assumed?: string[];
  /** Whether the last parameter is a rest parameter. */
  rest?: boolean;
  /** The literals in the property's body and in the declarations that it uses, to be tried as inputs. */
  literals?: Literals;
  /** Set if a falsy result fails, as for `return n && n > 0`. With "defined", a result of `undefined` still passes. */
  falsyFails?: "all" | "defined";
  /** The probes in the property's body. Each passes its value to `listeners[id]`, if the host kept the probes. */
  watch?: { watched: Watched[]; listeners: Record<number, Listener | undefined> | undefined };
  /** Whether the call is in a helper, a loop or a table test, so that its draws may differ from run to run. */
  isShared?: boolean;
  /** The optional members and arms that could not be derived, each with the reason. */
  leftOut?: string[];
  /** For `fromClass`: the class's name in the source, since a bundler may shorten its name at run time. */
  className?: string;
  /** For `fromClass` and `fromSchema`: whether `parameters[0]` is the instance's schema, not what it is made from. */
  isInstance?: boolean;
  /** The names of branded types that have no strategy of their own, and so are generated from their base type. */
  brands?: string[];
}

/** A place in a property's body that has a probe. */
export interface Watched {
  /**
   * An "edge" is an assertion that only one input value reaches, as under `if (n === 0)`. The probe of a "try" reports
   * true on entry, and false in the `catch`.
   */
  kind: "assertion" | "edge" | "call" | "try";
  id: number;
  line: number;
  /** The function that is called. */
  name?: string;
}

export type Listener = (value: unknown) => void;

/** The fields by which a result may signal that its input was refused, as in `{ ok: false }`. */
export const REFUSAL_FIELDS = ["status", "statusCode", "ok", "success"];

/** Put in `Site.assumed` in place of a name when a `filter` tests a drawn value itself, and not one of its fields. */
export const ANY_DRAW = "*";

/** The most items, characters or entries that a generated collection or string may be required to have. */
export const MAX_SIZE = 1_000_000;

/** The numbers that determine a fresh case's choices, as a regression file stores them. */
export interface CaseSeed {
  seed: number;
  index: number;
  edgeBias: number;
}

/** The environment variable that a host sets to its own name, so that the runtime knows that arbitype is set up. */
export const HOST_VARIABLE = "_ARBITYPE_HOST";
export type Host = "vite" | "jest" | "node" | "bun";

/** The environment variable that holds the path, inside `dist`, of the module that exports a command's `driver`. */
export const DRIVER_VARIABLE = "_ARBITYPE_DRIVER";
