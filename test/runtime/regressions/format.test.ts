import fs from "node:fs";
import { expect, test } from "vitest";
import {
  forAll,
  type AnyString,
  type f64,
  type Index,
  type Json,
  type Max,
  type NonNegative,
  type u32,
} from "arbitype";
import { decodeText, formatLine, parseFile } from "../../../runtime/regressions/format.js";
import { print } from "../../../runtime/values/print.js";

const CLEAN = fs.readFileSync(new URL("format-1.txt", import.meta.url), "utf8");
const utf16 = (text: string) => Buffer.from(text, "utf16le");

function meaningOf(contents: string | Buffer) {
  const { lines, problems } = parseFile(decodeText(Buffer.from(contents)));
  return { problems, lines: lines.map((line) => print({ ...line, text: "", number: 0 })) };
}

test.each<[string, string | Buffer]>([
  ["a byte-order mark", `\ufeff${CLEAN}`],
  ["UTF-16", utf16(`\ufeff${CLEAN}`)],
  ["UTF-16 with no mark", utf16(CLEAN)],
  ["big-endian UTF-16", utf16(`\ufeff${CLEAN}`).swap16()],
  ["a comment in Latin-1", Buffer.from(`# caf\xe9\n${CLEAN}`, "latin1")],
  ["CRLF", CLEAN.replaceAll("\n", "\r\n")],
  ["CR alone", CLEAN.replaceAll("\n", "\r")],
  ["blank lines and indents", CLEAN.replaceAll("\n", " \n\n\t")],
  ["upper-case hex", CLEAN.replace(/(?<=cc |@[ec]=)\w+/g, (hex) => hex.toUpperCase())],
  ["no final newline", CLEAN.trimEnd()],
  ["no header", CLEAN.slice(CLEAN.indexOf("cc "))],
  ["conflict markers", `<<<<<<< HEAD\n${CLEAN.replace("\n\n", "\n||||||| base\n=======\n")}>>>>>>> topic\n`],
  ["a comment about some other format", `# arbitype found this one in date format 2024\n${CLEAN}`],
])("a file with %s means the same", (_, contents) => {
  expect(meaningOf(contents)).toEqual(meaningOf(CLEAN));
});

test.each([
  ["xx 2a", "it does not start with `cc`"],
  ["cc", 'the seed "" is not hex'],
  ["cc 2g", 'the seed "2g" is not hex'],
  ["cc 2a @e=zz", "@e=zz is not the 16 hex digits of an edge bias"],
  ["cc 2a @e=", "@e= is not the 16 hex digits of an edge bias"],
  ["cc 2a @e=4000000000000000", "@e=4000000000000000 is not an edge bias from 0 to 1"],
  ["cc 2a x=1", '"x=1" is not of the form @key=value'],
  ["cc 2a @v=5", "@v holds the wrong kind of value"],
  ["cc 2a @v=[1] @v=[2]", "it has @v twice"],
  ["cc 2a @v=[1,", "a bracket is never closed"],
  ['cc 2a @note=5" @v=[1]', "a quote is never closed"],
  ['cc 2a @v=[{"$new":1}]', "@v cannot be read: the tag $new is unknown or malformed"],
])("%s is a bad line, and its neighbours are still read", (line, reason) => {
  const { lines, problems } = parseFile(`cc 1\n${line}\ncc 3`);
  expect([lines.map(({ number }) => number), problems]).toEqual([[1, 3], [{ number: 2, reason }]]);
});

test("a stray byte in one line leaves the UTF-8 of the others as it is", () => {
  const bytes = Buffer.concat([Buffer.from('cc 1 @v=["\xe9"]\n', "latin1"), Buffer.from('cc 2 @v=["é"]')]);
  expect(parseFile(decodeText(bytes)).lines.map(({ values }) => values)).toEqual([["é"], ["é"]]);
});

test("a newer header anywhere in the file stops it from being read", () => {
  expect(parseFile(`${CLEAN}# arbitype regressions, format 12\n`)).toEqual({
    version: 12,
    lines: [],
    problems: [],
  });
});

test("any title, names and values stay text on one line", () => {
  forAll(
    (
      seed: u32,
      index: u32,
      edgeBias: Max<NonNegative<number>, 1>,
      title: AnyString,
      parameters: AnyString[],
      values: (f64 | AnyString)[],
      draws: Json[],
      unshrunk: boolean,
    ) => {
      const regression = {
        from: { seed, index, edgeBias },
        owner: { title, parameters, code: "0123abcd" },
        values,
        draws,
        unshrunk,
      };
      const text = formatLine(regression, title);
      expect(text).toMatch(/^[ -~]*$/);
      expect(parseFile(text).lines).toEqual([{ ...regression, extended: false, text, number: 1 }]);
    },
  );
});

test("damage to one line is never silent about that line, and never costs another", () => {
  const lines = CLEAN.split("\n").filter((line) => line.startsWith("cc"));
  forAll(
    (which: Index, from: Index, to: Index, patch: AnyString) => {
      const line = which.get(lines);
      const damaged = `c${line.slice(1, from.index(line.length))}${patch.replace(/[\r\n]/g, "")}${line.slice(to.index(line.length))}`;
      const contents = parseFile(`cc 1\n${damaged}\ncc 3`);
      expect([...contents.lines, ...contents.problems].map(({ number }) => number).sort()).toEqual([1, 2, 3]);
    },
    { cases: 500 },
  );
});
