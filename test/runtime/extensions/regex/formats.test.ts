import net from "node:net";
import { expect, test } from "vitest";
import { strings } from "../../../../runtime/extensions/regex/strings.js";

const isDay = (text: string) => new Date(text).toISOString().slice(0, 10) === text;
const isHost = (text: string) => new URL(`http://${text}`).hostname === text && !/(^|\.)-|-(\.|$)/.test(text);
const isPointer = (text: string) => (text === "" || text[0] === "/") && !/~(?![01])/.test(text);

test.each<[string, (text: string) => boolean]>([
  ["byte", (text) => btoa(atob(text)) === text],
  ["date", isDay],
  ["date-time", (text) => isDay(text.slice(0, 10)) && !Number.isNaN(Date.parse(text))],
  ["time", (text) => !Number.isNaN(Date.parse(`2000-01-01T${text}`))],
  ["duration", (text) => /^P(?!$)(\d+W|(\d+Y)?(\d+M)?(\d+D)?(T(?!$)(\d+H)?(\d+M)?(\d+S)?)?)$/.test(text)],
  ["email", (text) => isHost(text.split("@")[1]) && !/^\.|\.\.|\.@/.test(text) && text.indexOf("@") <= 64],
  ["hostname", isHost],
  ["ipv4", net.isIPv4],
  ["ipv6", net.isIPv6],
  ["json-pointer", isPointer],
  ["relative-json-pointer", (text) => isPointer(text.replace(/^\d+#?/, ""))],
  ["regex", (text) => new RegExp(text, "u").source === text],
  ["uri", (text) => URL.canParse(text)],
  ["uri-reference", (text) => URL.canParse(text, "file:///")],
  ["uuid", (text) => text.length === 36 && "89ab".includes(text[19])],
])("every %s is one", (format, isValid) => {
  const strategy = strings({ formats: [format] });
  expect(
    [strategy.simplest(), ...strategy.sample(300, { seed: 1 })].filter((text) => !isValid(text)),
  ).toEqual([]);
});

test("an unknown format is refused with the known ones", () => {
  expect(() => strings({ formats: ["colour"] })).toThrow(
    "`colour` is no known format. Choose from byte, currency, date,",
  );
});
