import { html, type TemplateResult } from "lit";
import { property, state } from "lit/decorators.js";
import type { Actions } from "../actions";
import type { View } from "../view";
import { Part } from "./part";

/** What a form did, to be shown once it has closed. */
export interface Outcome {
  text: (view: View) => string;
  undo?: (actions: Actions) => Promise<Outcome>;
}

/** A form around one typed amount. Its inputs are never written to, so updates leave them be. */
export abstract class AmountForm extends Part {
  @property({ attribute: false }) onClose!: (outcome?: Outcome) => void;
  @state() protected amount = "";

  protected abstract readonly kind: "top_up" | "correct";
  protected abstract save(actions: Actions): Promise<Outcome>;
  protected abstract renderHint(): TemplateResult;
  protected abstract renderExtras(): TemplateResult;

  protected override firstUpdated(): void {
    this.focusOn("#amount");
  }

  protected override render(): TemplateResult {
    return html`<form class="panel stack" novalidate @submit=${this.submit} @keydown=${this.onKey}>
      <div class="stack close">
        <label class="label" for="amount">${this.t(`${this.kind}.label`)}</label>
        <div class="row">
          <input id="amount" class="field grow" inputmode="decimal" autocomplete="off"
            aria-describedby="unit hint" aria-invalid=${!!this.error} @input=${this.onType} />
          <span id="unit" class="label">${this.wallet.words.unit}</span>
        </div>
        <div id="hint">
          ${this.renderError()}
          <div role="status" ?hidden=${!!this.error}>${this.renderHint()}</div>
        </div>
      </div>
      ${this.renderExtras()}
      <div class="buttons">
        <button class="primary" aria-disabled=${this.busy}>${this.t(`${this.kind}.save`)}</button>
        ${this.renderButton(this.t("button.cancel"), () => this.onClose())}
      </div>
    </form>`;
  }

  private onType(event: Event): void {
    this.amount = (event.target as HTMLInputElement).value.trim();
    this.error = "";
  }

  private onKey(event: KeyboardEvent): void {
    if (event.key === "Escape" && !this.busy) this.onClose();
  }

  private submit(event: Event): void {
    event.preventDefault();
    if (this.amount) this.attempt(async (actions) => this.onClose(await this.save(actions)));
    else this.error = this.t("error.no_amount");
  }
}
