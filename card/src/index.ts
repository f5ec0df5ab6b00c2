// Home Assistant replaces window.customElements and HTMLElement as it boots, and an element made
// before then is lost. So nothing of the card, Lit included, is evaluated until the app exists.
// Cast has an app of its own.
const APPS = ["home-assistant", "hc-main"];
// After an update, the page and the dashboard's resources can each bring a copy.
const LOADED = Symbol.for("prepaid-energy-card");

Promise.race(APPS.map((name) => customElements.whenDefined(name))).then(async () => {
  if (LOADED in window || customElements.get("prepaid-energy-card")) return;
  Object.assign(window, { [LOADED]: true });
  await import("./register");
});
