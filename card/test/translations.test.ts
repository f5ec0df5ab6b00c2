import { describe, expect, it } from "vitest";
import { type Key, TRANSLATIONS, translator } from "../src/text/translate";

const { en, ...others } = TRANSLATIONS;
const placeholders = (text: string) => (text.match(/\{[^}]*\}/g) ?? []).sort();

describe.each(Object.entries(others))("%s", (_language, strings) => {
  it("has the same keys as English", () => {
    expect(Object.keys(strings)).toEqual(Object.keys(en));
  });

  it("has the same placeholders as English, and no blank", () => {
    for (const key of Object.keys(en) as Key[]) {
      expect(placeholders(strings[key]), key).toEqual(placeholders(en[key]));
      expect(strings[key].trim(), key).not.toBe("");
    }
  });
});

it.each([
  ["es-419", "Queda hoy"],
  ["id", "Sisa hari ini"],
  ["fr", "Left today"],
  ["", "Left today"],
])("speaks the nearest language to %j", (language, text) => {
  expect(translator(language)("today.label")).toBe(text);
});

it("leaves braces and dollar signs in a name alone", () => {
  const values = { name: "{count} $&", position: 1, count: 2 };
  expect(translator("en")("order.moved", values)).toBe("{count} $& is now number 1 of 2.");
});
