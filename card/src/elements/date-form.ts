import { html, type TemplateResult } from "lit";
import { customElement, query, state } from "lit/decorators.js";
import { Part } from "./part";

/** Sets the date of the next top-up. */
@customElement("prepaid-energy-date-form")
export class DateForm extends Part {
  @query("input") private input!: HTMLInputElement;
  @state() private saved = "";

  protected override render(): TemplateResult {
    const { view, words } = this.wallet;
    const date = view.next_top_up < words.today ? "" : view.next_top_up;
    const confirmed = this.saved && this.saved === date;
    // The value attribute is only a default: it yields to whatever the user has entered.
    return html`<form class="stack close" novalidate @submit=${this.submit}>
      <label class="label" for="date">${this.t("date.label")}</label>
      <div class="row">
        <input id="date" type="date" class="field grow" min=${words.today} value=${date} />
        <button aria-disabled=${this.busy}>${this.t("button.save")}</button>
      </div>
      <p role="status" class="quiet">${confirmed ? this.t("date.saved", { date: words.date(date) }) : ""}</p>
      ${this.renderError()}
    </form>`;
  }

  private submit(event: Event): void {
    event.preventDefault();
    const { value, form } = this.input;
    if (!value) {
      this.error = this.t("error.no_date");
      return;
    }
    this.attempt(async (actions) => {
      await actions.setNextTopUp(value);
      this.saved = value;
      form?.reset();
    });
  }
}
