import { css, html, nothing, type TemplateResult } from "lit";
import { customElement } from "lit/decorators.js";
import "./date-form";
import { Part } from "./part";
import { controls, note } from "./theme";

/** What the wallet needs to know about the next top-up, or about a reading that rose. */
@customElement("prepaid-energy-question")
export class Question extends Part {
  static override styles = [
    controls,
    css`.panel { border: 1px solid var(--accent); background: none; }`,
  ];

  protected override render(): TemplateResult {
    const { view, words } = this.wallet;
    const text = this.t(`question.${view.question ?? "next_date"}`, {
      day: words.onDay(view.next_top_up),
      amount: words.amount(view.rise ?? 0),
    });
    const symbol = view.question === "was_top_up" ? "help-circle-outline" : "calendar-question";
    return html`<div class="panel stack">
      ${note(symbol, text)} ${this.renderAnswers()} ${this.renderError()}
    </div>`;
  }

  private renderAnswers(): TemplateResult {
    const { view, words } = this.wallet;
    if (view.question === "was_top_up") {
      const explain = (key: "yes" | "no") =>
        this.renderButton(this.t(`question.rise_${key}`), () =>
          this.attempt((actions) => actions.explainRise(key === "yes")),
        );
      const undo = () => this.attempt((actions) => actions.undoReading());
      return html`<div class="buttons">
        ${explain("yes")} ${explain("no")}
        ${view.can_undo_reading ? this.renderButton(this.t("question.rise_undo"), undo) : nothing}
      </div>`;
    }
    if (view.question !== "was_regular" || !view.following_top_up) {
      return html`<prepaid-energy-date-form .wallet=${this.wallet}></prepaid-energy-date-form>`;
    }
    const answer = (key: "regular" | "extra", date: string) =>
      this.renderButton(this.t(`question.${key}`, { day: words.onDay(date) }), () =>
        this.attempt((actions) => actions.setNextTopUp(date)),
      );
    return html`<div class="buttons">
      ${answer("regular", view.following_top_up)} ${answer("extra", view.next_top_up)}
    </div>`;
  }
}
