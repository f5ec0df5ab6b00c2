import { html, type TemplateResult } from "lit";
import { customElement, query } from "lit/decorators.js";
import type { Actions } from "../actions";
import { AmountForm, type Field, type Outcome } from "./amount-form";

@customElement("prepaid-energy-balance-form")
export class BalanceForm extends AmountForm {
  protected readonly kind = "correct";

  @query("#negative") private negative!: HTMLInputElement;

  protected get fields(): Field[] {
    return [{ id: "amount", label: this.t("correct.label"), unit: this.wallet.words.unit }];
  }

  protected renderHint(): TemplateResult {
    return html`<p class="quiet">${this.t("correct.hint")}</p>`;
  }

  protected async save(actions: Actions): Promise<Outcome> {
    const { balance, balance_as_of: earlier } = this.wallet.view;
    const typed = `${this.values.amount}`;
    await actions.setBalance(this.negative.checked && !typed.startsWith("-") ? `-${typed}` : typed);
    const undo = async (later: Actions) => {
      await later.undoReading();
      return { text: () => this.t("correct.undone") };
    };
    return {
      text: () => this.t("correct.saved"),
      undo: balance === null ? undefined : undo,
      isOver: (view) => view.balance_as_of === earlier && view.estimated,
    };
  }

  // A phone's number pad may have no minus sign.
  protected renderExtras(): TemplateResult {
    return html`<label class="choice">
      <input id="negative" type="checkbox" />${this.t("correct.negative")}
    </label>`;
  }
}
