import { html, type TemplateResult } from "lit";
import { customElement, query } from "lit/decorators.js";
import type { Actions } from "../actions";
import { AmountForm, type Outcome } from "./amount-form";

@customElement("prepaid-energy-balance-form")
export class BalanceForm extends AmountForm {
  protected readonly kind = "correct";

  @query("#negative") private negative!: HTMLInputElement;

  protected renderHint(): TemplateResult {
    return html`<p class="quiet">${this.t("correct.hint")}</p>`;
  }

  protected async save(actions: Actions): Promise<Outcome> {
    const earlier = this.wallet.view.balance;
    const sign = this.negative.checked && !this.amount.startsWith("-") ? "-" : "";
    await actions.setBalance(sign + this.amount);
    const text = () => this.t("correct.saved");
    if (earlier === null) return { text };
    const undo = async (later: Actions) => {
      await later.setBalance(earlier);
      return { text: () => this.t("correct.undone") };
    };
    return { text, undo };
  }

  // A phone's number pad may have no minus sign.
  protected renderExtras(): TemplateResult {
    return html`<label class="choice">
      <input id="negative" type="checkbox" />${this.t("correct.negative")}
    </label>`;
  }
}
