import "./elements/card";
import "./elements/editor";
import { translator } from "./text/translate";

declare global {
  interface Window {
    customCards?: object[];
  }
}

window.customCards ??= [];
window.customCards.push({
  type: "prepaid-energy-card",
  name: "Prepaid Energy",
  preview: true,
  documentationURL: "https://github.com/prepaid-energy/prepaid-energy",
  // A getter, because the user's language is not yet known when this runs.
  get description() {
    return translator(document.documentElement.lang)("card.description");
  },
});
