/** Reads a schema of Yup, mostly from what its `describe` returns. */
import { warnOnce } from "../../../platform.js";
import type { StandardSchema } from "../../../types/standard-schema.js";
import { tagOf } from "../../../values/made.js";
import { checked, matching, named, sourceOf } from "./formats.js";
import { allRules, type Foreign, type Read, type Reading, type Rules } from "../reading.js";
import type { StaticType } from "../static-type.js";
import { ASYNC, isAccepted } from "../validation.js";
import { Parts } from "./parts.js";

/** Formats that are generated from our own patterns, since Yup's regexes are too loose to produce realistic values. */
const SHAPES = /^(?:email|url)$/;
/** Trial values for the fields that a `when` depends on, to find its branches. Their `oneOf` values are tried too. */
const CONDITIONS = [undefined, false, true, 0, 1, "", "a"];

/** Whether `validate` looks at the context that it is given. */
function readsContext(validate: (options: object) => unknown): boolean {
  let isRead = false;
  try {
    validate({ context: new Proxy({}, { get: () => void (isRead = true) }), abortEarly: false });
  } catch {
    // Only whether it read the context matters.
  }
  return isRead;
}

/**
 * Given the error `thrown` by validating `input`, returns why the schema's tests cannot run during generation. Returns
 * `undefined` if the error is a real failure.
 */
function obstacleIn(schema: Foreign, input: unknown, thrown: Foreign): string | undefined {
  if (thrown?.name !== "ValidationError" && ASYNC.test(String(thrown))) return "is async";
  // A test that reads Yup's `context` option may fail only because we have no context to pass. Ignore the failure only
  // if every field that failed reads the context.
  const paths: string[] = thrown?.inner?.map(({ path }: Foreign) => path) ?? [];
  const isExcused = (paths.length > 0 ? paths : [""]).every((path) =>
    readsContext((options) =>
      path
        ? schema.validateSyncAt(path, input, options)
        : schema.validateSync(input, { ...options, recursive: paths.length === 0 }),
    ),
  );
  return isExcused ? "reads its context" : undefined;
}

const tolerated = new WeakMap<object, StandardSchema>();

/**
 * Wraps `schema` so that a value is accepted if one of its Yup tests cannot run here, because the test is async or
 * needs Yup's `context` option. The wrapper then warns, unless `isQuiet` is true.
 */
export function tolerant(schema: Foreign, isQuiet = false): StandardSchema {
  const validateSync = (input: unknown): unknown => {
    try {
      return schema.validateSync(input, { abortEarly: false });
    } catch (thrown) {
      const obstacle = obstacleIn(schema, input, thrown);
      if (obstacle === undefined) throw (thrown as Foreign)?.inner?.[0] ?? thrown;
      if (!isQuiet)
        warnOnce(
          `A test of a Yup schema ${obstacle}, so its rules are not kept: values have the static type and the schema's built-in rules, but that test may refuse them.\n` +
            "`assume` its condition in the property.",
        );
      return schema.cast(input, { assert: false });
    }
  };
  const made = { "~standard": schema["~standard"], validateSync } as StandardSchema;
  // Cache the wrapper, since `projected` compares schemas with `===` to find fields that come from the same schema.
  if (!isQuiet && !tolerated.has(schema)) tolerated.set(schema, made);
  return isQuiet ? made : (tolerated.get(schema) as StandardSchema);
}

/** A bound as a number, or `undefined` for a reference to another field, which only validation enforces. */
function boundOf(value: unknown): number | undefined {
  return typeof value === "number" || tagOf(value) === "Date" ? Number(value) : undefined;
}

function testRules(node: Foreign, { name, params = {} }: Foreign): Rules {
  const { type } = node;
  const [min, max, above, below, length] = ["min", "max", "more", "less", "length"].map((key) =>
    boundOf(type === "date" && typeof params[key] === "string" ? node.cast(params[key]) : params[key]),
  );
  if (SHAPES.test(name) && params.regex) return checked(sourceOf(name), (text) => params.regex.test(text));
  if (name === "datetime") return named("date-time");
  if (name === "datetime_offset" && !params.allowOffset) return matching(/Z$/);
  if (name === "datetime_precision" && params.precision !== undefined)
    return matching(
      new RegExp(
        `:\\d\\d${params.precision > 0 ? `\\.\\d{${params.precision}}` : ""}(?:Z|[+-]\\d\\d:\\d\\d)$`,
      ),
    );
  if (params.regex) return matching(params.regex);
  if (name === "integer") return { step: 1 };
  if (type === "number" || type === "date") return { min, max, above, below };
  const isNonEmpty = name === "required" && type === "string";
  return { minSize: isNonEmpty ? 1 : (min ?? length), maxSize: max ?? length };
}

/** The schemas that the `when` conditions of `field` can resolve to. */
function branchesOf(reading: Reading, field: Foreign, siblings: Foreign): Foreign[] {
  if (!field.conditions?.length) return [field];
  reading.gaps.add("a branch of Yup's `when` is generated only if a flag or a listed value leads to it");
  const listed = field.deps.flatMap((key: string) => siblings[key]?.describe().oneOf ?? []);
  return [...CONDITIONS, ...listed].flatMap((value) => {
    try {
      return field.resolve({ parent: Object.fromEntries(field.deps.map((key: string) => [key, value])) });
    } catch {
      // The user's `when` callback threw on this trial value, so the value leads to no branch.
      return [];
    }
  });
}

function ofType(reading: Reading, node: Foreign, type: StaticType): Read {
  const parts = new Parts(reading, ofNode, type);
  const { tests = [], oneOf = [] } = node.describe();
  if (oneOf.length > 0 && oneOf.every((value: unknown) => typeof value !== "object" || value === null))
    return reading.constants(oneOf, type);
  const rules = allRules([{ nonFinite: true }, ...tests.map((test: Foreign) => testRules(node, test))]);
  switch (node.type) {
    case "string": {
      // A Yup format may accept the empty string although its pattern does not, so test for that separately.
      const isBlank =
        Boolean(rules.patterns?.length || rules.formats?.length) && isAccepted(tolerant(node, true), "");
      return reading.anyOf([
        reading.scalar("string", { ...rules, counts: "codeUnits" }),
        isBlank ? reading.constant("") : undefined,
      ]);
    }
    case "number":
    case "boolean":
    case "date":
      return reading.scalar(node.type, rules);
    case "array":
      return node.innerType
        ? parts.list(node.innerType, rules)
        : reading.list(reading.fromType(type.item()), rules);
    case "tuple":
      return parts.tuple(
        node.spec.types,
        () => false,
        () => undefined,
      );
    case "object": {
      // Skip each field that is a `ref`, since Yup copies its value from another field.
      const fields = Object.entries<Foreign>(node.fields).filter(([, field]) => field["~standard"]);
      return reading.object(
        fields.map(([key, field]) => {
          const branches = new Map(
            branchesOf(reading, field, node.fields).map((one) => [JSON.stringify(one.describe()), one]),
          );
          const value = reading.anyOf([...branches.values()].map((one) => parts.one(one, type.field(key))));
          return { key, value, optional: reading.armsOf(value).includes(reading.constant(undefined)) };
        }),
      );
    }
    default:
      return reading.fromType(type);
  }
}

function ofNode(reading: Reading, node: Foreign, type: StaticType): Read {
  const empty = [undefined, null].filter((value) => isAccepted(tolerant(node, true), value));
  return reading.anyOf([reading.constants(empty), ofType(reading, node, type.asArm)]);
}

/** The inputs that `node` accepts. `type` is their static type. */
export function readYup(reading: Reading, node: Foreign, type: StaticType): Read {
  reading.inputGaps.add("Yup converts text to the other types, and gets each value only as it is");
  return ofNode(reading, node, type);
}
