/** Reads a schema of Yup from what its `describe` returns. */
import { tagOf } from "../../values/made.js";
import { checked, matching, named, sourceOf } from "./formats.js";
import { allRules, type Foreign, type Read, type Reading, type Rules } from "./reading.js";
import type { StaticType } from "./static-type.js";

/** A bound may also be a reference to another field, which validation applies. */
function boundOf(value: unknown): number | undefined {
  return typeof value === "number" || tagOf(value) === "Date" ? Number(value) : undefined;
}

/** Yup's regexes for these are too loose to write a likely value from. */
const SHAPES = /^(?:email|url)$/;

function testRules(type: string, { name, params = {} }: Foreign): Rules {
  const [min, max, above, below, length] = ["min", "max", "more", "less", "length"].map((key) =>
    boundOf(params[key]),
  );
  if (SHAPES.test(name) && params.regex) return checked(sourceOf(name), (text) => params.regex.test(text));
  if (name === "datetime") return named("date-time");
  if (params.regex) return matching(params.regex);
  if (name === "integer") return { step: 1 };
  if (type === "number" || type === "date") return { min, max, above, below };
  const isNonEmpty = name === "required" && type === "string";
  return { minSize: isNonEmpty ? 1 : (min ?? length), maxSize: max ?? length };
}

const mayBeAbsent = (node: Foreign): boolean => node.optional !== false || node.default !== undefined;

function ofType(reading: Reading, node: Foreign, type: StaticType): Read {
  const { tests = [], oneOf = [], fields, innerType } = node;
  const read = (part: Foreign, at: StaticType): Read =>
    part ? described(reading, part, at) : reading.fromType(at);
  if (oneOf.length > 0 && oneOf.every((value: unknown) => typeof value !== "object" || value === null))
    return reading.constants(oneOf, type);
  const rules = allRules([{ nonFinite: true }, ...tests.map((test: Foreign) => testRules(node.type, test))]);
  switch (node.type) {
    case "string":
    case "number":
    case "boolean":
    case "date":
      return reading.scalar(node.type, { ...rules, counts: "codeUnits" });
    case "array":
      return reading.list(read(innerType, type.item()), rules);
    case "tuple": {
      const items = innerType.map((item: Foreign, at: number) => read(item, type.item(at)));
      return reading.tuple(items, undefined, { minSize: items.length });
    }
    case "object":
      return reading.object(
        Object.entries<Foreign>(fields)
          // A field that is a reference gets its value from another.
          .filter(([, field]) => field.type !== "ref")
          .map(([key, field]) => ({
            key,
            value: read(field, type.field(key)),
            optional: field.type === "lazy" ? type.mayLack(key) : mayBeAbsent(field),
          })),
      );
    default:
      return reading.fromType(type);
  }
}

function described(reading: Reading, node: Foreign, type: StaticType): Read {
  if (node.type === "lazy") return reading.fromType(type);
  const empty = [...(mayBeAbsent(node) ? [undefined] : []), ...(node.nullable ? [null] : [])];
  return reading.anyOf([reading.constants(empty), ofType(reading, node, type.asArm)]);
}

/** The inputs that `schema` accepts. `type` is their static type. */
export function readYup(reading: Reading, schema: Foreign, type: StaticType): Read {
  reading.inputGaps.add("Yup converts text to the other types, and gets each value only as it is");
  return described(reading, schema.describe(), type);
}
