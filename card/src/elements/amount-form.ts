import { html, type TemplateResult } from "lit";
import { property, state } from "lit/decorators.js";
import type { Actions } from "../actions";
import type { BackendError } from "../hass";
import type { View } from "../view";
import { Part, type Wallet } from "./part";

/** What a form did, to be shown once it has closed. */
export interface Outcome {
  text: (view: View) => string;
  undo?: (actions: Actions) => Promise<Outcome>;
  warning?: boolean;
  /** Whether it has been taken back by other means. */
  isOver?: (view: View) => boolean;
}

/** A change that could not be written to disk still counts, so it must not be offered again. */
export async function unsaved(failure: unknown, { actions, words }: Wallet): Promise<Outcome> {
  if ((failure as BackendError | undefined)?.translation_key !== "not_saved") throw failure;
  const text = await actions.explain(failure, words.t);
  return { text: () => text, warning: true };
}

export interface Field {
  id: "amount" | "paid";
  label: string;
  unit: string;
}

/** A form around typed amounts. Rendering never writes to its inputs, so updates leave them be. */
export abstract class AmountForm extends Part {
  @property({ attribute: false }) onClose!: (outcome?: Outcome) => void;
  /** The fields that are filled in: as typed, or as the number that was offered. */
  @state() protected values: Partial<Record<Field["id"], string | number>> = {};

  protected abstract readonly kind: "top_up" | "correct";
  protected abstract readonly fields: Field[];
  /** Without an outcome the form stays open. */
  protected abstract save(actions: Actions): Promise<Outcome | undefined>;
  protected abstract renderHint(): TemplateResult;
  protected abstract renderExtras(): TemplateResult;

  protected get isFilled(): boolean {
    return Object.keys(this.values).length > 0;
  }

  protected override firstUpdated(): void {
    // A phone's keyboard would cover the preview of an amount that is already there.
    this.focusOn(this.isFilled ? "form" : "input");
  }

  protected override render(): TemplateResult {
    return html`<form class="panel stack" tabindex="-1" novalidate @submit=${this.submit} @keydown=${this.onKey}>
      <div class="stack close">
        ${this.fields.map((field) => this.renderField(field))}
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

  private renderField({ id, label, unit }: Field): TemplateResult {
    return html`<label class="label" for=${id}>${label}</label>
      <div class="row">
        <input id=${id} class="field grow" inputmode="decimal" autocomplete="off"
          aria-describedby="${id}-unit hint" aria-invalid=${!!this.error} @input=${this.onType} />
        <span id="${id}-unit" class="label unit">${unit}</span>
      </div>`;
  }

  private onType(event: Event): void {
    const { id, value } = event.target as HTMLInputElement;
    const entries = Object.entries({ ...this.values, [id]: value.trim() });
    this.values = Object.fromEntries(entries.filter(([, text]) => text !== ""));
    this.error = "";
  }

  private onKey(event: KeyboardEvent): void {
    if (event.key === "Escape" && !this.busy) this.onClose();
  }

  private submit(event: Event): void {
    event.preventDefault();
    if (!this.isFilled) {
      this.error = this.t("error.no_amount");
      return;
    }
    this.attempt(async (actions) => {
      const outcome = await this.save(actions).catch((no) => unsaved(no, this.wallet));
      if (outcome) this.onClose(outcome);
    });
  }
}
