import en from "../translations/en.json";
import es from "../translations/es.json";
import id from "../translations/id.json";

export type Key = keyof typeof en;
export type Translate = (key: Key, values?: Record<string, string | number>) => string;

export const TRANSLATIONS = { en, es, id };

/** The language that the card will speak to a user of this one: es-419 gets es, fr gets en. */
export function spokenLanguage(language: string): keyof typeof TRANSLATIONS {
  const [base = ""] = language.split("-");
  return base in TRANSLATIONS ? (base as keyof typeof TRANSLATIONS) : "en";
}

export function translator(language: string): Translate {
  const strings = TRANSLATIONS[spokenLanguage(language)];
  // One pass, so that braces in a user's own names stay as they are.
  return (key, values = {}) =>
    strings[key].replace(/\{(\w+)\}/g, (placeholder, name) => `${values[name] ?? placeholder}`);
}
