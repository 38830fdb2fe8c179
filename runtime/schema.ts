/**
 * The one contract between the transformer and the runtime. A file's schemas sit in one table and refer to
 * each other by position. `Link` stands for a value of the user's program, such as a class: a description of
 * it while compiling, and a function that returns it at run time.
 */

export type SchemaId = number;
export type Primitive = string | number | bigint | boolean | null | undefined;
export type LiveLink = () => unknown;

/** Inclusive. */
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
  /** NaN and the infinities are values, unless a bound rules them out. */
  nonFinite?: boolean;
  noNaN?: boolean;
  noNegativeZero?: boolean;
}

export interface BigIntSchema extends Range<bigint> {
  kind: "bigint";
}

export interface Pattern {
  /** In a template literal's pattern, `\F{uuid}` stands for a format. No regex with the `u` flag can hold that. */
  source: string;
  /** Missing for a user's text, which is read with the `u` flag where it can be. */
  flags?: string;
  /** It may match anywhere in the string, as in JSON Schema, and not only the whole of it. */
  partial?: boolean;
}

/** A kind of text: a pattern to write from, and a check for what the pattern cannot say. */
export interface Format {
  source: string;
  check?: (text: string) => boolean;
  /** Whatever passes `check` is a value, and the pattern only says what to write first. */
  isOpen?: boolean;
  /** Sets the check digits of a text that was written from the pattern. */
  complete?: (text: string) => string;
  /** A narrower pattern, for the values that are met in practice. */
  typical?: string;
}

export interface StringSchema extends Sized {
  kind: "string";
  alphabet?: "any" | "char" | "lines";
  /** What its size counts. Without this, the size holds by both measures. */
  counts?: "codePoints" | "codeUnits";
  patterns?: Pattern[];
  formats?: string[];
  /** Those of a library's schema, which only the runtime adds. */
  ownFormats?: Format[];
}

/** Fields of which no two items agree in all. */
export interface UniqueKey {
  fields: string[];
  /** As in SQL, an item with `null` or `undefined` in one of them differs from every other. */
  ignoresNull?: boolean;
}

export interface ArraySchema extends Sized {
  kind: "array";
  /** Missing when no item is possible. */
  item?: SchemaId;
  unique?: boolean;
  /** The fields in which no two items are equal. */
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
  /** Those of the parameters, for a list of arguments. */
  names?: string[];
  /** As for an object. */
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
  /** The most keys in all, where optional fields could take it past that. */
  maxKeys?: number;
  /** The array, function or built-in that carries the fields. */
  base?: SchemaId;
  /** The class whose instance gets the fields. It has no `maker` where only a DTO's decorators can reach it. */
  instanceOf?: { name: string; maker?: Link };
  /** Pairs of fields, of which the first is at most the second. */
  ordered?: [start: string, end: string][];
  /** Fields that together hold the key of some target called `name`. */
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

/** How a type rests on a Standard Schema. */
export interface SchemaUse {
  /** The static type of the whole schema's input. */
  input?: SchemaId;
  /** The way to the part that is used: a field's key, or `null` for a list's items or a record's values. */
  path?: (string | null)[];
  givesInput?: boolean;
  /** Its near misses are wanted, and not its values. */
  isInvalid?: boolean;
  /** What the schema may give and the type leaves out. */
  without?: (null | undefined)[];
  /** Where the type is narrower than what the schema gives: the two as static types, and how the narrower is written. */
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
    /** With `dto`, the schema is a class, and `dto` has the libraries' functions that read and judge it, by name. */
    | ({ kind: "standard"; schema: Link; members?: string[]; dto?: Record<string, Link> } & SchemaUse)
    /** A `Map` or a record of the items of the list `of`, each under its own field `key`. */
    | { kind: "keyed"; of: SchemaId; key: string; isMap?: boolean }
    /** A result of an earlier call of one of these methods. */
    | { kind: "returned"; methods: string[] }
    /** An id of the type `of`, which some target of the same `name` has. */
    | { kind: "ref"; name: string; of: SchemaId; isEarlier?: boolean }
    /** A value of the type `of`, whose `key` is such an id. */
    | { kind: "target"; name: string; key: string | string[]; of: SchemaId }
    /** A value of the type `of`, whose refs point at targets inside it. */
    | { kind: "linked"; of: SchemaId }
    | { kind: "registered"; key: string; of: SchemaId[] }
  ) & {
    /** It lies on a cycle, so generating it spends the size budget. */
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

/** What tells a property from the others in its file, after a rename or an edit. */
export interface PropertyName {
  title: string;
  /** A hash of the property's code. */
  code: string;
  parameters: string[];
}

/** What the transformer emits once for a file. */
export interface FileTable {
  /** Why some types have only the static type of their schema, each with what to do. */
  unkept?: string[];
  /** What else the transformer has to say of the file's types. */
  warnings?: string[];
  /** The source's path in its package, with forward slashes. */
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
  /** Schemas whose links are in scope at the call alone, such as a local class's. */
  locals?: Record<SchemaId, Schema>;
  /** The property's position in `file.properties`. */
  property?: number;
  /** Some parameter holds a ref, whose target may be in any other. */
  isLinked?: boolean;
  /**
   * The fields and parameters that an `assume` or a `filter` tests. Some of their union arms may be excluded on
   * purpose.
   */
  assumed?: string[];
  /** The last parameter is spread. */
  rest?: boolean;
  /** The literals in the property's body and in the declarations that it uses, to be tried as inputs. */
  literals?: Literals;
  /** The property returns something like `a && b`, so a falsy result fails. With "defined", `undefined` still passes. */
  falsyFails?: "all" | "defined";
  /** The probes in the property's body. Each passes its value to the listener at its id, if the host kept the probes. */
  watch?: { watched: Watched[]; listeners: Record<number, Listener | undefined> | undefined };
  /** The call is in a helper, a loop or a table, so its draws may differ from run to run. */
  isShared?: boolean;
  /** The optional members and arms that could not be derived, each with the reason. */
  leftOut?: string[];
  /** For `fromClass`: the class's name in the source, since a bundler may shorten its name at run time. */
  className?: string;
  /** For `fromClass` and `fromSchema`: the parameter is the whole instance, and not its arguments or its input. */
  isInstance?: boolean;
  /** Brands that are drawn from their base type. */
  brands?: string[];
}

/** A place in a property's body that has a probe. */
export interface Watched {
  /** An "edge" is an assertion about a single value. The probes of a "try" give true at its start, and false in its `catch`. */
  kind: "assertion" | "edge" | "call" | "try";
  id: number;
  line: number;
  /** The function that is called. */
  name?: string;
}

export type Listener = (value: unknown) => void;

/** The fields in which a result may say that it is a refusal. */
export const REFUSAL_FIELDS = ["status", "statusCode", "ok", "success"];

/** Put in `Site.assumed` when a precondition tests a whole drawn value. */
export const ANY_DRAW = "*";

/** The most items, characters or entries that a size may ask for. */
export const MAX_SIZE = 1_000_000;

/** What settles a fresh case's choices, as a regression file keeps it. */
export interface CaseSeed {
  seed: number;
  index: number;
  edgeBias: number;
}

/** The variable in which a host leaves its name for the tests that it serves. */
export const HOST_VARIABLE = "_ARBITYPE_HOST";
export type Host = "vite" | "jest" | "node" | "bun";

/** Set by a command to a module that exports a `driver`, by its path in the package's `dist`. */
export const DRIVER_VARIABLE = "_ARBITYPE_DRIVER";
