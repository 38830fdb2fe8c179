/** Serialises schemas and other plain data as one line of JavaScript, so that the user's line numbers do not change. */
import { Link, type Draft } from "../derive/drafts/link.js";

/** Wraps JavaScript source, so that `toCode` emits it verbatim instead of quoting it. */
export class Code {
  constructor(readonly text: string) {}
}

function quote(text: string): string {
  if (/^[\w ./-]*$/.test(text)) return `"${text}"`;
  return JSON.stringify(text).replace(
    /[^ -~]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

const isName = (key: string): boolean => /^[A-Za-z_$][\w$]*$/.test(key);

export function member(key: string): string {
  return isName(key) ? `.${key}` : `[${quote(key)}]`;
}

export function toCode(value: unknown, name: (link: Link) => string = () => "void 0"): string {
  if (value instanceof Code) return value.text;
  if (value instanceof Link) return `()=>${name(value)}`;
  if (typeof value === "string") return quote(value);
  // Emits a `BigInt` call, since a bigint literal cannot be compiled for older targets.
  if (typeof value === "bigint") return `BigInt("${value}")`;
  if (Array.isArray(value)) return `[${value.map((item) => toCode(item, name)).join()}]`;
  if (typeof value !== "object" || value === null) return Object.is(value, -0) ? "-0" : String(value);
  let fields = "";
  for (const key in value) {
    const part: unknown = value[key as keyof object];
    if (part !== undefined) fields += `${fields && ","}${key}:${toCode(part, name)}`;
  }
  return `{${fields}}`;
}

/**
 * The most fields or items that `assemblerOf` handles. The JavaScript engine stores a larger object as a slow
 * dictionary however it is built, so building it as a literal would not help.
 */
const MAX_ASSEMBLED = 32;

/**
 * The code of a function that generates this object or tuple as a literal, such as `(f,s)=>[f[0].generate(s)]`, where
 * `f` holds the fields' strategies and `s` is the source. Unlike a loop that all types share, it has a separate call
 * for each field, which the JavaScript engine can inline.
 */
function assemblerOf(schema: Draft): Code | undefined {
  const draw = (position: number): string => `f[${position}].generate(s)`;
  if (schema.kind === "tuple" && schema.rest === undefined && schema.items.length <= MAX_ASSEMBLED) {
    return new Code(`(f,s)=>[${schema.items.map((_, position) => draw(position)).join()}]`);
  }
  if (schema.kind !== "object" || schema.fields.length > MAX_ASSEMBLED) return undefined;
  const keys = schema.fields.map(({ key }) => key);
  if (!keys.every((key): key is string => typeof key === "string" && !(key in Object.prototype)))
    return undefined;
  const firstOptional = schema.fields.findIndex(({ optional }) => optional);
  const fixed = firstOptional < 0 ? keys.length : firstOptional;
  const literal = `{${keys
    .slice(0, fixed)
    .map((key, position) => `${isName(key) ? key : quote(key)}:${draw(position)}`)
    .join()}}`;
  if (firstOptional < 0) return new Code(`(f,s)=>(${literal})`);
  const later = keys.map((key, at) =>
    schema.fields[at].optional ? `if((v=${draw(at)})!==x)o${member(key)}=v;` : `o${member(key)}=${draw(at)};`,
  );
  return new Code(`(f,s,x)=>{let v,o=${literal};${later.slice(fixed).join("")}return o}`);
}

export function schemaCode(schema: Draft, name: (link: Link) => string): Code {
  const code = toCode(schema.brand === undefined ? schema : { ...schema, brand: undefined }, name);
  const assembler = assemblerOf(schema);
  return new Code(assembler ? `${code.slice(0, -1)},assemble:${assembler.text}}` : code);
}
