import { fc } from "../../fast-check.js";
import * as d from "../../domains.js";
import { type RealBug, realBug } from "../bug.js";
import * as r from "../domains.js";
import * as bignumberToPrecision from "./numbers/bignumber-to-precision.property.js";
import * as bnDivRound from "./numbers/bn-div-round.property.js";
import * as bnHex from "./numbers/bn-hex.property.js";
import * as bytesSeparator from "./numbers/bytes-separator.property.js";
import * as camelcaseLoneSeparator from "./text/camelcase-lone-separator.property.js";
import * as currencyDistribute from "./numbers/currency-distribute.property.js";
import * as dayjsSetMonth from "./numbers/dayjs-set-month.property.js";
import * as decimalPowOverflow from "./numbers/decimal-pow-overflow.property.js";
import * as decimalPowSign from "./numbers/decimal-pow-sign.property.js";
import * as delaunatorHalfedges from "./numbers/delaunator-halfedges.property.js";
import * as denqueSpliceEmpty from "./collections/denque-splice-empty.property.js";
import * as devalueControl from "./serializers/devalue-control.property.js";
import * as devalueInvalidDate from "./serializers/devalue-invalid-date.property.js";
import * as diffEofMarker from "./diffs/diff-eof-marker.property.js";
import * as diffWordsSegmenter from "./diffs/diff-words-segmenter.property.js";
import * as expectSymmetric from "./diffs/expect-symmetric.property.js";
import * as fastDiffSurrogates from "./diffs/fast-diff-surrogates.property.js";
import * as immutableListNull from "./collections/immutable-list-null.property.js";
import * as immutableListPhantom from "./collections/immutable-list-phantom.property.js";
import * as javascriptStringifyZero from "./serializers/javascript-stringify-zero.property.js";
import * as jsYamlExponent from "./serializers/js-yaml-exponent.property.js";
import * as jsYamlIntStyles from "./serializers/js-yaml-int-styles.property.js";
import * as jsYamlNewlines from "./serializers/js-yaml-newlines.property.js";
import * as jsYamlPlainWord from "./serializers/js-yaml-plain-word.property.js";
import * as jsonPatchArrayObject from "./diffs/json-patch-array-object.property.js";
import * as json5NulDigit from "./serializers/json5-nul-digit.property.js";
import * as json5ProtoKey from "./serializers/json5-proto-key.property.js";
import * as luxonDiff from "./numbers/luxon-diff.property.js";
import * as luxonWeekday from "./numbers/luxon-weekday.property.js";
import * as mnemonistBitsetIterate from "./collections/mnemonist-bitset-iterate.property.js";
import * as mnemonistBitsetSize from "./collections/mnemonist-bitset-size.property.js";
import * as mnemonistDequeWrap from "./collections/mnemonist-deque-wrap.property.js";
import * as msgpackEncoderReuse from "./serializers/msgpack-encoder-reuse.property.js";
import * as msgpack5Fixint from "./serializers/msgpack5-fixint.property.js";
import * as msgpack5Large from "./serializers/msgpack5-large.property.js";
import * as papaparseLongDelimiter from "./text/papaparse-long-delimiter.property.js";
import * as papaparseQuoteChar from "./text/papaparse-quote-char.property.js";
import * as qsChunkSurrogate from "./text/qs-chunk-surrogate.property.js";
import * as qsLatin1Plus from "./text/qs-latin1-plus.property.js";
import * as queryStringBracketNull from "./text/query-string-bracket-null.property.js";
import * as quickLruSize from "./collections/quick-lru-size.property.js";
import * as rfc6902ArrayAdd from "./diffs/rfc6902-array-add.property.js";
import * as rfc6902Shortest from "./diffs/rfc6902-shortest.property.js";
import * as semverCaretPrerelease from "./text/semver-caret-prerelease.property.js";
import * as serializeToJsBackslash from "./serializers/serialize-to-js-backslash.property.js";
import * as serovalKeyEscape from "./serializers/seroval-key-escape.property.js";
import * as shellQuoteClosingQuote from "./text/shell-quote-closing-quote.property.js";
import * as shellQuoteDoubledBackslash from "./text/shell-quote-doubled-backslash.property.js";
import * as smolTomlBackslashes from "./serializers/smol-toml-backslashes.property.js";
import * as superjsonKeyEscape from "./serializers/superjson-key-escape.property.js";
import * as tinyqueuePopEmpty from "./collections/tinyqueue-pop-empty.property.js";
import * as yallistSplice from "./collections/yallist-splice.property.js";
import * as yamlColonComma from "./serializers/yaml-colon-comma.property.js";
import * as yamlFoldEscape from "./serializers/yaml-fold-escape.property.js";

const jsonObject = r.dictionary(d.defaultText, r.defaultJson);
const version = d.record({ major: d.uint8, minor: d.uint8, patch: d.uint8 }, { pre: r.matching("[a-z]+") });
const ends = { push: [d.int32], unshift: [d.int32], pop: [], shift: [] };
const dequeCalls = r.calls({ ...ends, peekFirst: [], peekLast: [], get: [d.uint8] });
const listCalls = r.calls({
  ...ends,
  set: [d.uint8, d.int32],
  insert: [d.uint8, d.int32],
  delete: [d.uint8],
  setSize: [d.uint8],
});
const splice = r.withRest([d.uint8, d.uint8], d.int32);
const key = d.defaultText;
const cacheCalls = r.calls({ set: [key, d.int32], get: [key], peek: [key], delete: [key], clear: [] });

export const KNOWN_BUGS: readonly RealBug[] = [
  realBug("bignumber-to-precision", bignumberToPrecision, {
    domains: [d.finite, d.int(1, 21)],
    witness: [9.996, 3],
  }),
  realBug("bn-div-round", bnDivRound, { domains: [r.bigint, r.nonZeroBigint], witness: [-2n, 3n] }),
  realBug("bn-hex", bnHex, { domains: [r.bigint], witness: [2n ** 336n] }),
  realBug("bytes-separator", bytesSeparator, { domains: [r.usize, d.int(0, 10)], witness: [1234, 5] }),
  realBug("camelcase-lone-separator", camelcaseLoneSeparator, {
    domains: [r.matching("[a-zA-Z0-9_. -]*")],
    witness: ["_"],
  }),
  realBug("currency-distribute", currencyDistribute, { domains: [d.int32, d.int(1, 100)], witness: [-2, 3] }),
  realBug("dayjs-set-month", dayjsSetMonth, {
    domains: [d.date, d.int(0, 11)],
    witness: [new Date("2019-01-31T12:00Z"), 3],
  }),
  realBug("decimal-pow-overflow", decimalPowOverflow, {
    domains: [d.finite, d.finite],
    witness: [1 - 2 ** -53, -1e45],
  }),
  realBug("decimal-pow-sign", decimalPowSign, {
    domains: [d.int32, r.bigint],
    witness: [-1, 2n ** 60n + 1n],
  }),
  realBug("delaunator-halfedges", delaunatorHalfedges, {
    domains: [d.list(d.tuple(d.int(0, 1000), d.int(0, 1000)))],
    witness: [
      [
        [382, 302],
        [382, 328],
        [382, 205],
        [623, 175],
        [382, 188],
        [382, 284],
        [623, 87],
        [623, 341],
        [141, 227],
      ],
    ],
  }),
  realBug("denque-splice-empty", denqueSpliceEmpty, {
    domains: [r.calls({ ...ends, splice })],
    witness: [[{ method: "splice", args: [0, 0, 7] }]],
  }),
  realBug("devalue-control", devalueControl, { domains: [r.anyString], witness: ["\u0001"] }),
  realBug("devalue-invalid-date", devalueInvalidDate, {
    domains: [{ ...d.date, fastCheck: fc.date() }],
    witness: [new Date(NaN)],
  }),
  realBug("diff-eof-marker", diffEofMarker, {
    domains: [r.anyString, r.anyString],
    witness: ["a\nb\nc", "x\ny\nb\nz\nc\n\nw"],
  }),
  realBug("diff-words-segmenter", diffWordsSegmenter, {
    domains: [r.string, r.string],
    witness: ["a \u0301b", "a \u0301c"],
  }),
  realBug("expect-symmetric", expectSymmetric, {
    domains: [r.unknown, r.unknown],
    witness: [0, Number.MIN_VALUE],
    modules: (alias) => [alias, `${alias}/build/matchers`, `${alias}/build/jestMatchersObject`],
  }),
  realBug("fast-diff-surrogates", fastDiffSurrogates, {
    domains: [r.string, r.string],
    witness: ["\u{1f34e}", "\u{1f34f}"],
  }),
  realBug("immutable-list-null", immutableListNull, {
    domains: [listCalls],
    witness: [
      [
        { method: "setSize", args: [5] },
        { method: "setSize", args: [40] },
      ],
    ],
  }),
  realBug("immutable-list-phantom", immutableListPhantom, {
    domains: [listCalls],
    witness: [
      [
        { method: "set", args: [255, 1] },
        { method: "push", args: [2] },
        { method: "insert", args: [33, 3] },
      ],
    ],
  }),
  realBug("javascript-stringify-zero", javascriptStringifyZero, { domains: [r.plainValue], witness: [-0] }),
  realBug("js-yaml-exponent", jsYamlExponent, { domains: [d.finite], witness: [2e-9] }),
  realBug("js-yaml-int-styles", jsYamlIntStyles, {
    domains: [d.int32, d.choice(["binary", "octal", "decimal", "hexadecimal"])],
    witness: [-3, "hexadecimal"],
  }),
  realBug("js-yaml-newlines", jsYamlNewlines, { domains: [r.anyString], witness: ["a\n\n"] }),
  realBug("js-yaml-plain-word", jsYamlPlainWord, {
    domains: [r.matching("[a-zA-Z]+")],
    witness: ["constructor"],
  }),
  realBug("json-patch-array-object", jsonPatchArrayObject, {
    domains: [jsonObject, jsonObject],
    witness: [{ a: [] }, { a: {} }],
  }),
  realBug("json5-nul-digit", json5NulDigit, { domains: [r.anyString], witness: ["\u00007"] }),
  realBug("json5-proto-key", json5ProtoKey, { domains: [r.json], witness: [{ ["__proto__"]: 1 }] }),
  realBug("luxon-diff", luxonDiff, {
    domains: [d.date, d.date],
    witness: [new Date("2016-02-29"), new Date("2017-05-01")],
  }),
  realBug("luxon-weekday", luxonWeekday, { domains: [d.date], witness: [new Date("0050-06-15")] }),
  realBug("mnemonist-bitset-iterate", mnemonistBitsetIterate, {
    domains: [d.int(1, 1000), d.list(d.uint16)],
    witness: [64, []],
  }),
  realBug("mnemonist-bitset-size", mnemonistBitsetSize, {
    domains: [d.int(1, 1000), r.calls({ set: [d.uint16, d.flag], flip: [d.uint16] })],
    witness: [40, [{ method: "set", args: [31, true] }]],
  }),
  realBug("mnemonist-deque-wrap", mnemonistDequeWrap, {
    domains: [d.int(1, 100), dequeCalls],
    witness: [
      3,
      [
        { method: "push", args: [1] },
        { method: "unshift", args: [2] },
        { method: "peekLast", args: [] },
      ],
    ],
  }),
  realBug("msgpack-encoder-reuse", msgpackEncoderReuse, {
    domains: [d.list(r.defaultJson)],
    witness: [[1, 2]],
  }),
  realBug("msgpack5-fixint", msgpack5Fixint, {
    domains: [d.int32],
    witness: [-32],
    modules: (alias) => [alias, "@msgpack/msgpack"],
  }),
  realBug("msgpack5-large", msgpack5Large, { domains: [d.finite], witness: [-1e18] }),
  realBug("papaparse-long-delimiter", papaparseLongDelimiter, {
    domains: [r.nonEmpty(d.tuple(r.string, r.string)), r.matching("[,;:|]{1,3}")],
    witness: [[[" x", "y"]], ";|"],
  }),
  realBug("papaparse-quote-char", papaparseQuoteChar, {
    domains: [r.nonEmpty(d.tuple(r.string, r.string)), d.choice(['"', "'", "|"])],
    witness: [[["it's", ""]], "'"],
  }),
  realBug("qs-chunk-surrogate", qsChunkSurrogate, {
    domains: [r.string],
    witness: ["a".repeat(1023) + "\u{1f600}b"],
  }),
  realBug("qs-latin1-plus", qsLatin1Plus, {
    domains: [r.matching("[ -~\\u00a0-\\u00ff]*")],
    witness: ["1+1"],
  }),
  realBug("query-string-bracket-null", queryStringBracketNull, {
    domains: [r.dictionary(r.string, r.nonEmpty(r.nullable(r.string)))],
    witness: [{ k: ["x", null] }],
  }),
  realBug("quick-lru-size", quickLruSize, {
    domains: [d.int(1, 100), cacheCalls],
    witness: [
      2,
      [
        { method: "set", args: ["a", 0] },
        { method: "set", args: ["b", 0] },
        { method: "set", args: ["c", 0] },
      ],
    ],
  }),
  realBug("rfc6902-array-add", rfc6902ArrayAdd, {
    domains: [d.list(d.int32), d.list(d.int32)],
    witness: [[3], [1, 2, 3]],
  }),
  realBug("rfc6902-shortest", rfc6902Shortest, {
    domains: [d.list(d.int32), d.list(d.int32)],
    witness: [
      [5, 6, 5],
      [6, 5, 7],
    ],
  }),
  realBug("semver-caret-prerelease", semverCaretPrerelease, {
    domains: [version, version],
    witness: [
      { major: 3, minor: 1, patch: 4 },
      { major: 4, minor: 0, patch: 0, pre: "rc" },
    ],
  }),
  realBug("serialize-to-js-backslash", serializeToJsBackslash, { domains: [r.string], witness: ["x\\"] }),
  realBug("seroval-key-escape", serovalKeyEscape, { domains: [r.json], witness: [{ "a<b": 1 }] }),
  realBug("shell-quote-closing-quote", shellQuoteClosingQuote, {
    domains: [d.list(r.string)],
    witness: [["a \\", "b c"]],
  }),
  realBug("shell-quote-doubled-backslash", shellQuoteDoubledBackslash, {
    domains: [r.string],
    witness: ["a \\b"],
  }),
  realBug("smol-toml-backslashes", smolTomlBackslashes, {
    domains: [r.document<boolean | number | string>([d.flag, d.int32, r.string])],
    witness: [{ k: ["\\\\"] }],
  }),
  realBug("superjson-key-escape", superjsonKeyEscape, {
    domains: [
      r.tree<undefined | null | boolean | number | bigint | string | Date>([
        d.just(undefined),
        d.just(null),
        d.flag,
        d.finite,
        r.bigint,
        r.string,
        d.date,
      ]),
    ],
    witness: [{ "k\\": [1n] }],
  }),
  realBug("tinyqueue-pop-empty", tinyqueuePopEmpty, {
    domains: [r.calls({ push: [d.int32], pop: [], peek: [] })],
    witness: [[{ method: "pop", args: [] }]],
  }),
  realBug("yallist-splice", yallistSplice, {
    domains: [r.calls({ ...ends, reverse: [], splice })],
    witness: [
      [
        { method: "push", args: [1] },
        { method: "push", args: [2] },
        { method: "push", args: [3] },
        { method: "splice", args: [1, 0, 7] },
      ],
    ],
  }),
  realBug("yaml-colon-comma", yamlColonComma, { domains: [r.json], witness: [[[":,"]]] }),
  realBug("yaml-fold-escape", yamlFoldEscape, {
    domains: [r.json],
    witness: [{ key2: [[">" + "#".repeat(36) + '"' + "#".repeat(26) + "'####\\P#"]] }],
  }),
];
