import { html, nothing, type TemplateResult } from "lit";
import { customElement, property, query, state } from "lit/decorators.js";
import { Part } from "./part";

/** Sets the date of the next top-up, or the last day away. */
@customElement("prepaid-energy-date-form")
export class DateForm extends Part {
  @property() kind: "date" | "away" = "date";
  @query("input") private input!: HTMLInputElement;
  @state() private saved = "";

  protected override render(): TemplateResult {
    const { view, words } = this.wallet;
    const away = this.kind === "away";
    const set = (away ? view.away_until : view.next_top_up) ?? "";
    const date = set < words.today ? "" : set;
    const confirmed = this.saved && this.saved === date;
    // The value attribute is only a default: it yields to whatever the user has entered.
    return html`<form class="stack close" novalidate @submit=${this.submit}>
      <label class="label" for="date">${this.t(`${this.kind}.label`)}</label>
      <div class="row">
        <input id="date" type="date" class="field grow" min=${words.today} value=${date} />
        <button aria-disabled=${this.busy}>${this.t("button.save")}</button>
      </div>
      <p role="status" class="quiet">${confirmed ? this.t(`${this.kind}.saved`, { date: words.date(date) }) : ""}</p>
      ${away && date ? this.renderButton(this.t("away.end"), () => this.comeBack()) : nothing}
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
      await (this.kind === "away" ? actions.setAway(value) : actions.setNextTopUp(value));
      this.saved = value;
      form?.reset();
    });
  }

  private comeBack(): void {
    this.attempt(async (actions) => {
      await actions.setAway();
      this.focusOn("button");
    });
  }
}
