import { css, html, nothing, type TemplateResult } from "lit";
import { customElement, state } from "lit/decorators.js";
import type { Outcome } from "./amount-form";
import "./balance-form";
import { Part } from "./part";
import { controls, icon } from "./theme";
import "./top-up-form";

/** Long enough to notice a slip. Much later, the balance to set back would be out of date. */
const OUTCOME_SHOWN_MS = 120_000;

/** Topping up and correcting the balance, each followed by a chance to undo. */
@customElement("prepaid-energy-credit")
export class Credit extends Part {
  static override styles = [
    controls,
    css`
      .outcome { min-height: 44px; margin-top: 12px; padding: 0 0 0 12px; }
      .outcome ha-icon { color: var(--good); }
      .error { margin-top: 12px; }
    `,
  ];

  @state() private form?: "top_up" | "correct";
  @state() private outcome?: Outcome;
  private outcomeTimer?: number;

  protected override render(): TemplateResult {
    return html`${this.renderForm()}
      <div role="status">${this.renderOutcome()}</div>
      ${this.renderError()}`;
  }

  private renderForm(): TemplateResult {
    if (this.form === "top_up") {
      return html`<prepaid-energy-top-up-form .wallet=${this.wallet} .onClose=${this.close}>
      </prepaid-energy-top-up-form>`;
    }
    if (this.form === "correct") {
      return html`<prepaid-energy-balance-form .wallet=${this.wallet} .onClose=${this.close}>
      </prepaid-energy-balance-form>`;
    }
    const known = this.wallet.view.balance !== null;
    return html`<div class="buttons">
      <button id="top_up" class=${known ? "primary" : ""} @click=${() => this.open("top_up")}>
        ${icon("plus")}${this.t("top_up.open")}
      </button>
      <button id="correct" class=${known ? "" : "primary"} @click=${() => this.open("correct")}>
        ${this.t(known ? "correct.open" : "correct.open_first")}
      </button>
    </div>`;
  }

  private renderOutcome() {
    if (!this.outcome) return nothing;
    const { text, undo } = this.outcome;
    const onUndo = () =>
      this.attempt(async (actions) => {
        this.show(await undo?.(actions));
        this.focusOn(".outcome");
      });
    return html`<div class="outcome panel row" tabindex="-1">
      ${icon("check")}<span class="grow">${text(this.wallet.view)}</span>
      ${undo ? this.renderButton(this.t("button.undo"), onUndo, "plain") : nothing}
    </div>`;
  }

  private open(form: "top_up" | "correct"): void {
    this.form = form;
    this.show(undefined);
  }

  // After a save, focus goes to the outcome, so that a second Enter does not open the form again.
  private readonly close = (outcome?: Outcome): void => {
    const opener = `#${this.form}`;
    this.form = undefined;
    this.show(outcome);
    this.focusOn(outcome ? ".outcome" : opener);
  };

  private show(outcome: Outcome | undefined): void {
    this.outcome = outcome;
    this.error = "";
    clearTimeout(this.outcomeTimer);
    if (outcome) this.outcomeTimer = setTimeout(() => this.show(undefined), OUTCOME_SHOWN_MS);
  }
}
