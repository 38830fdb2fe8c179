// Held out: do not read this file while you work on the search.
import type { Untyped } from "../../property.js";
import { type TextBug, textBug } from "../bug.js";

/** A copy in which inherited keys count as a value's own. */
function plain(value: Untyped): unknown {
  if (Array.isArray(value)) return Array.from(value, plain);
  if (value === null || typeof value !== "object") return value;
  const entries: unknown[] = [];
  for (const key in value) entries.push([key, plain(value[key])]);
  return { entries };
}

/** Drives a streaming parser by hand, so that the property stays synchronous. */
function records({ Parser }: Untyped, text: string): unknown[] {
  const parser = new Parser({ columns: true, columns_duplicates_to_array: true });
  const found: unknown[] = [];
  parser.push = (record: unknown): void => {
    if (record !== null) found.push(record);
  };
  const error = parser.__parse(Buffer.from(text), false) || parser.__parse(undefined, true);
  if (error) throw error;
  return found;
}

export const HELD_OUT_TEXT_BUGS: readonly TextBug[] = [
  textBug("held-out-01", {
    alias: "held-out-text-01",
    read: (lib, text) => lib(text),
    examples: ["2 days", "2.5 hrs"],
    witness: "-10.5h",
  }),
  textBug("held-out-02", {
    alias: "held-out-text-02",
    read: (lib, text) => plain(lib.parse(text, { allowPrototypes: true })),
    examples: ["foo[bar]=baz", "a[]=b&a[]=c"],
    witness: "a[__proto__][x]=b",
  }),
  textBug("held-out-03", {
    alias: "held-out-text-03",
    read: (lib, text) => lib.get(text),
    examples: ["#FFF", "rgba(200, 60, 60, 0.3)"],
    witness: "rgb(1234)",
  }),
  textBug("held-out-04", {
    alias: "held-out-text-04",
    // Left out: an ending on which both versions loop for ever.
    read: (lib, text) => (/\\{4}$/.test(text) ? undefined : lib.parse(text).output),
    examples: ["*.js", "src/**/*.{js,ts}"],
    witness: "/!(*.d).{ts,tsx}",
  }),
  textBug("held-out-05", {
    alias: "held-out-text-05",
    read: (lib, text) => lib().render(text),
    examples: ["# markdown-it rulezz!", "Some *text* and a [link](https://example.com)\n\n- one\n- two\n"],
    witness: "1.  foo\n\t2. bar",
  }),
  textBug("held-out-06", {
    alias: "held-out-text-06",
    read: (lib, text) => lib.safeLoad(text),
    examples: ["greeting: hello\nname: world\n", "items:\n  - 1\n  - two\n"],
    witness: "a: 1.5e3",
  }),
  textBug("held-out-07", {
    alias: "held-out-text-07",
    read: (lib, text) => {
      const { protocol, auth, hostname, port, pathname, query, hash } = lib(text, {});
      return { protocol, auth, hostname, port, pathname, query, hash };
    },
    examples: ["https://github.com/foo/bar", "https://example.com/docs/intro?x=1#top"],
    witness: "http://example.com:/a",
  }),
  textBug("held-out-08", {
    alias: "held-out-text-08",
    read: records,
    examples: ["key_1,key_2\nvalue 1,value 2\n"],
    witness: "a,a\n,1\n",
  }),
  textBug("held-out-09", {
    alias: "held-out-text-09",
    read: (lib, text) => lib.parseDate(text)?.getTime() ?? null,
    examples: ["Wed, 09 Jun 2021 10:18:14 GMT"],
    witness: "Wed, 09 Jun 2021x 10:18:14 GMT",
  }),
  textBug("held-out-10", {
    alias: "held-out-text-10",
    read: (lib, text) => lib.parse(text),
    examples: ["1KB", "2mb"],
    witness: "0x11",
  }),
];
