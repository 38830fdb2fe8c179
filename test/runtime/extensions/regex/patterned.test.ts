import { describe, expect, test } from "vitest";
import {
  any,
  anyWith,
  array,
  check,
  draw,
  just,
  matching,
  oneOf,
  recursive,
  tuple,
  type Matching,
  type Strategy,
} from "arbitype";
import { parseRegex } from "../../../../runtime/extensions/regex/pieces.js";
import { reaches } from "../../../../runtime/extensions/regex/reach.js";

const wholly = ({ source, flags }: RegExp) => {
  const regex = new RegExp(`(?:${source})(?![^])`, flags.replace(/[gy]/g, ""));
  return { test: (text: string) => text.search(regex) === 0 };
};

/** Every value that a run sees, while generating and while shrinking. */
function seenWith(strategy: Strategy<string>, fails: (text: string) => boolean, seed = 1): string[] {
  const seen = strategy.sample(40, { seed });
  check((text = draw(strategy)) => !fails(seen[seen.push(text) - 1]), { seed, cases: 20, maxShrinks: 60 });
  return seen;
}

test.each<[RegExp, string]>([
  [/[a-z]+/, "a"],
  [/[^a-zA-Z]{2}/, "00"],
  [/\d{3}-\d{2,4}/, "000-00"],
  [/^(?:red|go|blue)$/, "go"],
  [/\p{Script=Greek}\P{L}/u, "\u03700"],
  [/\p{Lu}\p{Nd}+/u, "A0"],
  [/[😀-😏]{2}/u, "😀😀"],
  [/😀+/, "😀"],
  [/[\ud800-\udbff][\udc00-\udfff]?/u, "\ud800"],
  [/\S\s\W\D/, "a  a"],
  [/X[B-D]/i, "xb"],
  [/.\n./s, "a\na"],
  [/^a$\n^b$/m, "a\nb"],
  [/x+/gy, "x"],
  [new RegExp("[\\p{L}--[a-z]][[0-9]&&[5-7]]", "v"), "A5"],
  [new RegExp("[\\q{abc|de}]+", "v"), "de"],
  [/(["'])\w+\1/, '"a"'],
  [/(?<tag>[b-z]+):(?<n>\d)\k<n>\k<tag>/, "b:00b"],
  [/(?:(a)|b)\1c/, "bc"],
  [/(?!a)[a-z]/, "b"],
  [/[a-c]{2}(?<!aa)/, "ab"],
  [/\w+\b.?\B-/, "a -"],
  [/(?=.*[A-Z])(?=.*\d)[a-zA-Z\d]{8,}/, "aaaaaaA0"],
  [/a{2,}?b??/, "aa"],
  [/\cJ\x41\u0042\0[\b]/, "\nAB\0\b"],
  [/(?:){1000000000}a/, "a"],
  [/(?:)/, ""],
])("%s matches every value, and shrinks to %j", (regex, minimum) => {
  const strategy = matching(regex);
  expect(
    seenWith(strategy, (text) => text.length > minimum.length).filter((text) => !wholly(regex).test(text)),
  ).toEqual([]);
  expect(check((_text = draw(strategy)) => false).counterexample).toEqual([minimum]);
});

test("nested repeats end even when their size leaves them nothing to write", () => {
  const strategy = matching(`${"(?:".repeat(9)}a${")*".repeat(9)}`, { size: { max: 3 } });
  expect(strategy.sample(100, { seed: 1 }).filter((text) => !/^a{0,3}$/.test(text))).toEqual([]);
});

test("values match even where the engine departs from the standard", () => {
  const regex = new RegExp("(?:-[^a]){2}|x", "v");
  expect(
    matching(regex)
      .sample(50, { seed: 1 })
      .filter((text) => !wholly(regex).test(text)),
  ).toEqual([]);
});

test.each<[RegExp, string[]]>([
  [/a|b{2}|/, ["", "a", "bb"]],
  [/ab/i, ["AB", "Ab", "aB", "ab"]],
  [/k/iu, ["K", "k", "\u212a"]],
  [/([ab])\1/, ["aa", "bb"]],
  [/(?!b)[a-c]/, ["a", "c"]],
])("%s gives exactly %j", (regex, all) => {
  expect([...new Set(matching(regex).sample(300, { seed: 1 }))].sort()).toEqual(all);
});

test("a type, a parameter and a size all narrow a string", () => {
  expect(check((_id: Matching<"\\p{Lu}{2}\\d+">) => false).counterexample).toEqual(["AA0"]);
  expect(
    any<Matching<"a|bc">>()
      .sample(50, { seed: 1 })
      .filter((text) => text !== "a" && text !== "bc"),
  ).toEqual([]);
  const lengths = anyWith<string>({ pattern: "(?:ab)+", size: { min: 3, max: 7 } })
    .sample(100, { seed: 1 })
    .map(({ length }) => length);
  expect(new Set(lengths)).toEqual(new Set([4, 6]));
});

test.each([/(?:[a-z\d]+[._-]?)+@x/, /(?:(?:a+)+)+b/, /(?:a|aa){30,}b/, /(?=\w)(?:\w+\s?)+!/])(
  "%s shrinks, although RegExp would never finish refusing its near misses",
  (regex) => {
    const strategy = matching(regex, { size: { min: 60 } });
    const { counterexample } = check((_text = draw(strategy)) => false, { maxShrinks: 200 });
    expect(counterexample?.[0]?.length).toBeGreaterThanOrEqual(60);
    expect(counterexample?.[0]).toMatch(/[@b!]/);
  },
);

test.each<[() => unknown, ErrorConstructor, string]>([
  [() => matching("(a"), SyntaxError, "Unterminated group"],
  [() => matching("\\p{Letterr}"), SyntaxError, "Invalid property name"],
  [() => matching("[]"), RangeError, "This `matching` has no value: /[]/ matches no string"],
  [() => matching("a^b"), RangeError, "This `matching` has no value: no value was found"],
  [() => matching("a{3}", { size: 4 }), RangeError, "a string of 4 characters that matches /a{3}/"],
  [() => matching("(?:a{2000}){2000}"), RangeError, "matches no string of up to 1000000 characters"],
  [() => matching(5 as never), TypeError, "A `pattern` must be a regex or its source, not 5."],
])("%s is refused", (make, kind, message) => {
  expect(make).toThrow(kind);
  expect(make).toThrow(message);
});

describe("generated regexes", () => {
  const pick = (...options: string[]) => oneOf(...options.map((option) => just(option)));
  const ATOMS = [
    "a",
    "b",
    "A",
    "1",
    "-",
    "ß",
    "😀",
    ".",
    "\\d",
    "\\w",
    "\\W",
    "\\s",
    "\\n",
    "[ab]",
    "[^a]",
    "[a-c1]",
    "[^\\W\\d]",
  ];
  const ASSERTIONS = ["^", "$", "\\b", "\\B", "(?=a)", "(?!b)", "(?<=\\w)", "(?<!a)", "(?:\\1)"];
  const regexes = (assertions: string[]): Strategy<RegExp> => {
    const source = recursive<string>(pick(...ATOMS), (self) => {
      const repeated = tuple(self, pick("?", "*", "+", "{2}", "{0,2}", "+?")).map(
        ([inner, times]) => `(?:${inner})${times}`,
      );
      const term = assertions.length > 0 ? oneOf([4, self], [1, pick(...assertions)]) : self;
      return oneOf(
        repeated,
        tuple(self, self).map(([a, b]) => `(${a}|${b})`),
        array(term, { size: { min: 2, max: 3 } }).map((terms) => terms.join("")),
      );
    });
    return tuple(
      source.filter(({ length }) => length > 4 && length < 50),
      pick("", "u", "i", "iu", "s", "m"),
    ).map(([text, flags]) => new RegExp(`([ab]?)${text}`, flags));
  };
  const COUNT = 120;

  test.each([
    ["without assertions all have values", [], 0],
    ["with assertions mostly have values", ASSERTIONS, 0.2],
  ])("%s, which RegExp accepts", (_, assertions, mayBeEmpty) => {
    let empty = 0;
    regexes(assertions)
      .sample(COUNT, { seed: 1 })
      .forEach((regex, seed) => {
        let strategy: Strategy<string>;
        try {
          // Longer text could keep RegExp itself busy for ever.
          strategy = matching(regex, { size: { max: 12 } });
        } catch (thrown) {
          expect(thrown).toBeInstanceOf(RangeError);
          // A size bounds code units, and the least length counts code points.
          const pairs = regex.source.includes("😀") ? 2 : 1;
          if (parseRegex(regex.source, regex.flags, false).piece.min * pairs <= 12) empty++;
          return;
        }
        const strays = seenWith(strategy, (text) => text.length > 2, seed).filter(
          (text) => !wholly(regex).test(text),
        );
        expect(strays, String(regex)).toEqual([]);
      });
    expect(empty).toBeLessThanOrEqual(COUNT * mayBeEmpty);
  });

  test("the matcher that does not backtrack agrees with RegExp", () => {
    const texts = array(pick(..."aaabbA1- \nß😀"), { size: { max: 5 } })
      .map((characters) => characters.join(""))
      .sample(60, { seed: 2 });
    for (const regex of regexes(ASSERTIONS).sample(2 * COUNT, { seed: 2 })) {
      const { piece, exact } = parseRegex(regex.source, regex.flags, false);
      for (const [judge, partial] of [
        [wholly(regex), false],
        [regex, true],
      ] as const) {
        const disagrees = (text: string) => {
          const reached = reaches(piece, /[uv]/.test(regex.flags) ? [...text] : text.split(""), partial);
          return judge.test(text) ? !reached : reached && exact && !regex.multiline;
        };
        expect(texts.filter(disagrees), String(regex)).toEqual([]);
      }
    }
  });
});

test("a pattern that may match anywhere is never taken for exhausted by its own text", () => {
  const { exhausted, distinct } = check((/** @pattern a\.b */ text: string) => text.includes("a.b"));
  expect([exhausted, distinct > 10]).toEqual([false, true]);
});
