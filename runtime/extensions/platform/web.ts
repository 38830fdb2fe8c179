/** Strategies for the types used with `fetch`, such as `Request`, `Headers` and `Blob`. */
import { print } from "../../values/print.js";
import { Made } from "../../values/made.js";
import { Constant } from "../../strategies/basic/constant.js";
import { integersFrom } from "../../strategies/numbers/integers.js";
import { unionOf } from "../../strategies/basic/union.js";
import { List } from "../../strategies/collections/list.js";
import { Struct, Tuple } from "../../strategies/basic/product.js";
import { call, construct, type Part } from "../../strategies/builtins/construct.js";
import { strings } from "../regex/strings.js";
import { plainText } from "../../strategies/text/strings.js";

const HEADER_NAMES =
  "accept|authorization|cache-control|content-type|cookie|if-none-match|origin|range|user-agent|x-[a-z]{1,8}";
const MEDIA_TYPES = "|text/plain|application/json|application/octet-stream|image/png|text/html;charset=utf-8";

const matching = (pattern: string): Part => strings({}, { pattern });
const fields = (parts: Record<string, Part>): Part => new Struct(Object.keys(parts), Object.values(parts));
const listOf = (item: Part, max = Infinity): Part => new List(item, { min: 0, max });

function headerEntries(): Part {
  return listOf(new Tuple([matching(HEADER_NAMES), matching("(?:[!-~](?:[ -~]*[!-~])?)?")]), 8);
}

function contents(): Part {
  return listOf(
    unionOf([strings({ alphabet: "lines" }), construct("Uint8Array", listOf(integersFrom(0, 255)))]),
    2,
  );
}

/**
 * The body of a request or a response. One arm makes JSON, since most handlers parse it and random text is not JSON.
 */
function body(): Part {
  const scalar = unionOf<unknown>([
    new Constant(null),
    new Constant(true),
    integersFrom(-1000, 1000),
    strings({}),
  ]);
  const json = unionOf([
    scalar,
    listOf(scalar),
    call("Object.fromEntries", [listOf(new Tuple([plainText({}).asKeys(), scalar]))], Object.fromEntries),
  ]);
  return unionOf([
    new Constant(null),
    strings({ alphabet: "lines" }),
    call("JSON.stringify", [json], (value) => JSON.stringify(value)),
  ]);
}

function file(): Part {
  return construct(
    "File",
    contents(),
    strings({}),
    fields({ type: matching(MEDIA_TYPES), lastModified: integersFrom(0, 2 ** 42) }),
  );
}

function formOf(entries: [string, string][]): FormData {
  const form = new FormData();
  for (const [name, value] of entries) form.append(name, value);
  return form;
}

export const WEB_TYPES: Record<string, () => Part> = {
  AbortSignal: () =>
    unionOf([
      call(
        "live signal",
        [],
        () => new AbortController().signal,
        (from) => new Made("live signal", from, () => "new AbortController().signal"),
      ),
      call("AbortSignal.abort", [], () => AbortSignal.abort()),
    ]),
  Blob: () => construct("Blob", contents(), fields({ type: matching(MEDIA_TYPES) })),
  File: file,
  Headers: () => construct("Headers", headerEntries()),
  FormData: () =>
    call(
      "FormData",
      [listOf(new Tuple([plainText({}).asKeys(), unionOf([strings({}), file()])]), 8)],
      formOf,
      (from) =>
        new Made(
          "FormData",
          from,
          () => `${print(from[0])}.reduce((form, entry) => (form.append(...entry), form), new FormData())`,
        ),
    ),
  Request: () =>
    construct(
      "Request",
      strings({ formats: ["url"] }),
      unionOf([
        fields({ method: matching("GET|HEAD"), headers: headerEntries() }),
        fields({ method: matching("POST|PUT|PATCH|DELETE|OPTIONS"), headers: headerEntries(), body: body() }),
      ]),
    ),
  // The constructor throws for a body with a status that allows none, such as 204, and the value is then redrawn.
  Response: () => {
    const status = unionOf(
      [200, 201, 204, 301, 304, 400, 401, 403, 404, 409, 429, 500, 503].map((code) => new Constant(code)),
    );
    return construct(
      "Response",
      body(),
      fields({ status: unionOf([status, integersFrom(200, 599)]), headers: headerEntries() }),
    );
  },
};
