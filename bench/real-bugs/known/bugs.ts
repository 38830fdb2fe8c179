import * as fc from "fast-check";
import * as d from "../../domains.js";
import { type RealBug, realBug } from "../bug.js";
import * as r from "../domains.js";
import * as bnHex from "./bn-hex.property.js";
import * as bytesSeparator from "./bytes-separator.property.js";
import * as currencyDistribute from "./currency-distribute.property.js";
import * as decimalPowOverflow from "./decimal-pow-overflow.property.js";
import * as decimalPowSign from "./decimal-pow-sign.property.js";
import * as devalueControl from "./devalue-control.property.js";
import * as devalueInvalidDate from "./devalue-invalid-date.property.js";
import * as diffEofMarker from "./diff-eof-marker.property.js";
import * as fastDiffSurrogates from "./fast-diff-surrogates.property.js";
import * as immutableListPhantom from "./immutable-list-phantom.property.js";
import * as jsYamlIntStyles from "./js-yaml-int-styles.property.js";
import * as jsYamlPlainWord from "./js-yaml-plain-word.property.js";
import * as jsonPatchArrayObject from "./json-patch-array-object.property.js";
import * as json5NulDigit from "./json5-nul-digit.property.js";
import * as luxonDiff from "./luxon-diff.property.js";
import * as mnemonistBitsetIterate from "./mnemonist-bitset-iterate.property.js";
import * as mnemonistDequeWrap from "./mnemonist-deque-wrap.property.js";
import * as msgpack5Fixint from "./msgpack5-fixint.property.js";
import * as msgpack5Large from "./msgpack5-large.property.js";
import * as papaparseQuoteChar from "./papaparse-quote-char.property.js";
import * as qsChunkSurrogate from "./qs-chunk-surrogate.property.js";
import * as queryStringBracketNull from "./query-string-bracket-null.property.js";
import * as rfc6902ArrayAdd from "./rfc6902-array-add.property.js";
import * as semverCaretPrerelease from "./semver-caret-prerelease.property.js";
import * as serovalKeyEscape from "./seroval-key-escape.property.js";
import * as shellQuoteDoubledBackslash from "./shell-quote-doubled-backslash.property.js";
import * as smolTomlBackslashes from "./smol-toml-backslashes.property.js";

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

export const KNOWN_BUGS: readonly RealBug[] = [
  realBug("bn-hex", bnHex, { domains: [r.bigint], witness: [2n ** 336n] }),
  realBug("bytes-separator", bytesSeparator, { domains: [r.usize, d.int(0, 10)], witness: [1234, 5] }),
  realBug("currency-distribute", currencyDistribute, { domains: [d.int32, d.int(1, 100)], witness: [-2, 3] }),
  realBug("decimal-pow-overflow", decimalPowOverflow, {
    domains: [d.finite, d.finite],
    witness: [1 - 2 ** -53, -1e45],
  }),
  realBug("decimal-pow-sign", decimalPowSign, {
    domains: [d.int32, r.bigint],
    witness: [-1, 2n ** 60n + 1n],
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
  realBug("fast-diff-surrogates", fastDiffSurrogates, {
    domains: [r.string, r.string],
    witness: ["\u{1f34e}", "\u{1f34f}"],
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
  realBug("js-yaml-int-styles", jsYamlIntStyles, {
    domains: [d.int32, d.choice(["binary", "octal", "decimal", "hexadecimal"])],
    witness: [-3, "hexadecimal"],
  }),
  realBug("js-yaml-plain-word", jsYamlPlainWord, {
    domains: [r.matching("[a-zA-Z]+")],
    witness: ["constructor"],
  }),
  realBug("json-patch-array-object", jsonPatchArrayObject, {
    domains: [jsonObject, jsonObject],
    witness: [{ a: [] }, { a: {} }],
  }),
  realBug("json5-nul-digit", json5NulDigit, { domains: [r.anyString], witness: ["\u00007"] }),
  realBug("luxon-diff", luxonDiff, {
    domains: [d.date, d.date],
    witness: [new Date("2016-02-29"), new Date("2017-05-01")],
  }),
  realBug("mnemonist-bitset-iterate", mnemonistBitsetIterate, {
    domains: [d.int(1, 1000), d.list(d.uint16)],
    witness: [64, []],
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
  realBug("msgpack5-fixint", msgpack5Fixint, {
    domains: [d.int32],
    witness: [-32],
    modules: (alias) => [alias, "@msgpack/msgpack"],
  }),
  realBug("msgpack5-large", msgpack5Large, { domains: [d.finite], witness: [-1e18] }),
  realBug("papaparse-quote-char", papaparseQuoteChar, {
    domains: [r.nonEmpty(d.tuple(r.string, r.string)), d.choice(['"', "'", "|"])],
    witness: [[["it's", ""]], "'"],
  }),
  realBug("qs-chunk-surrogate", qsChunkSurrogate, {
    domains: [r.string],
    witness: ["a".repeat(1023) + "\u{1f600}b"],
  }),
  realBug("query-string-bracket-null", queryStringBracketNull, {
    domains: [r.dictionary(r.string, r.nonEmpty(r.nullable(r.string)))],
    witness: [{ k: ["x", null] }],
  }),
  realBug("rfc6902-array-add", rfc6902ArrayAdd, {
    domains: [d.list(d.int32), d.list(d.int32)],
    witness: [[3], [1, 2, 3]],
  }),
  realBug("semver-caret-prerelease", semverCaretPrerelease, {
    domains: [version, version],
    witness: [
      { major: 3, minor: 1, patch: 4 },
      { major: 4, minor: 0, patch: 0, pre: "rc" },
    ],
  }),
  realBug("seroval-key-escape", serovalKeyEscape, { domains: [r.json], witness: [{ "a<b": 1 }] }),
  realBug("shell-quote-doubled-backslash", shellQuoteDoubledBackslash, {
    domains: [r.string],
    witness: ["a \\b"],
  }),
  realBug("smol-toml-backslashes", smolTomlBackslashes, {
    domains: [r.document<boolean | number | string>([d.flag, d.int32, r.string])],
    witness: [{ k: ["\\\\"] }],
  }),
];
