import { expect, test } from "vitest";
import { Subjects } from "../subjects.js";

const PUBLISHED: Record<string, string> = {
  estree: "Program Expression Statement Pattern Literal",
  geojson: "GeoJSON FeatureCollection Geometry Polygon",
  mdast: "Root PhrasingContent Table List",
  "openapi-types":
    "OpenAPIV2.Document OpenAPIV3.Document OpenAPIV3.SchemaObject OpenAPIV3_1.Document OpenAPIV3.SecuritySchemeObject",
  "type-fest": "PackageJson TsConfigJson JsonValue JsonObject",
  "@octokit/webhooks-types": "PushEvent PullRequestEvent IssuesOpenedEvent WorkflowRunEvent WebhookEvent",
};

const ZOD = `import { z } from "zod";`;
const VALIBOT = `import * as v from "valibot";`;

/** Each with its simplest value. */
const INFERRED: [string, unknown][] = [
  [
    `${ZOD} const user = z.object({ id: z.uuid(), age: z.number().optional(), role: z.enum(["admin", "guest"]), tags: z.array(z.string()), at: z.tuple([z.bigint(), z.boolean()]) }); type T = z.infer<typeof user>;`,
    { id: "", role: "admin", tags: [], at: [0n, false] },
  ],
  [
    `${ZOD} const node = z.object({ name: z.string(), get children() { return z.array(node); } }); type T = z.infer<typeof node>;`,
    { name: "", children: [] },
  ],
  [
    `${ZOD} const event = z.discriminatedUnion("on", [z.strictObject({ on: z.literal("key") }), z.looseObject({ on: z.literal("drop"), files: z.record(z.string(), z.set(z.number())) })]); type T = z.infer<typeof event>;`,
    { on: "key" },
  ],
  [
    `${ZOD} const page = z.object({ size: z.string().transform(Number), from: z.number().default(1), rest: z.json() }).readonly(); type T = [z.input<typeof page>["size"], z.output<typeof page>["size"], Omit<z.input<typeof page>, "rest">];`,
    ["", 0, { size: "" }],
  ],
  [
    `${VALIBOT} const user = v.object({ mail: v.pipe(v.string(), v.email()), age: v.nullish(v.number()), role: v.picklist(["admin", "guest"]), seen: v.map(v.string(), v.date()) }); type T = v.InferOutput<typeof user>;`,
    { mail: "", role: "admin", seen: new Map() },
  ],
  [
    `${VALIBOT} const shape = v.variant("is", [v.object({ is: v.literal("dot") }), v.objectWithRest({ is: v.literal("line"), to: v.tupleWithRest([v.number()], v.number()) }, v.unknown())]); type T = v.InferInput<typeof shape>;`,
    { is: "dot" },
  ],
];

const BRANDED: [string, unknown][] = [
  [`${ZOD} const id = z.string().brand<"Id">(); type T = z.infer<typeof id>;`, ""],
  [
    `${ZOD} const cat = z.object({ lives: z.number() }).brand<"Cat">(); type T = z.infer<typeof cat>;`,
    { lives: 0 },
  ],
  [
    `${VALIBOT} const cat = v.pipe(v.object({ lives: v.number() }), v.brand("Cat")); type T = v.InferOutput<typeof cat>;`,
    { lives: 0 },
  ],
  [`import type { Tagged } from "type-fest"; type T = Tagged<number, "Metres">;`, 0],
];

const published = Object.entries(PUBLISHED).flatMap(([name, types]) =>
  types.split(" ").map((type) => `type T = import("${name}").${type};`),
);
const subjects = new Subjects([...published, ...[...INFERRED, ...BRANDED].map(([source]) => source)]);
const judged = [...published, ...INFERRED.map(([source]) => source)];
const verdictOn = subjects.judge((source) =>
  judged.includes(source) ? [...subjects.samples(source, 8), ...subjects.shrunk(source, 8)] : [],
);

test.each(judged)("tsc accepts the values, shrunk ones too, of %s", (source) => {
  expect(verdictOn(source)).toEqual([]);
});

test.each([...INFERRED, ...BRANDED])("%s is a plain type", (source, simplest) => {
  expect(subjects.minimum(source)).toStrictEqual(simplest);
});

test("every kind of ESTree expression appears", () => {
  const kinds = subjects
    .samples<{ type: string }>(`type T = import("estree").Expression;`, 120)
    .map(({ type }) => type);
  expect(new Set(kinds).size).toBe(25);
});
