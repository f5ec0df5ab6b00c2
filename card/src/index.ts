// Home Assistant replaces window.customElements and HTMLElement as it boots, and an element made
// before then is lost. So nothing of the card, Lit included, is evaluated until the app exists.
customElements.whenDefined("home-assistant").then(async () => {
  if (!customElements.get("prepaid-energy-card")) await import("./register");
});
