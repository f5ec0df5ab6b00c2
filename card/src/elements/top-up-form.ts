import { css, html, nothing, type PropertyValues, type TemplateResult } from "lit";
import { customElement, state } from "lit/decorators.js";
import type { Actions, TopUp } from "../actions";
import { previewLines } from "../text/wallet";
import type { View } from "../view";
import { AmountForm, type Outcome } from "./amount-form";
import { controls, icon, note } from "./theme";

const PREVIEW_DELAY_MS = 450;

@customElement("prepaid-energy-top-up-form")
export class TopUpForm extends AmountForm {
  // Room is kept for the preview, so that the buttons do not move under a finger when it comes.
  static override styles = [controls, css`#hint { min-height: 7em; }`];

  protected readonly kind = "top_up";

  @state() private date = "";
  /** The wallet as it would be, or why the amount would be refused. */
  @state() private preview?: View | string;
  private previewTimer?: number;
  private previewsAsked = 0;

  private get topUp(): TopUp {
    return { amount: this.amount, ...(this.date && { next_top_up: this.date }) };
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    clearTimeout(this.previewTimer);
  }

  protected override willUpdate(changed: PropertyValues): void {
    if (!changed.has("amount") && !changed.has("date")) return;
    clearTimeout(this.previewTimer);
    this.previewsAsked += 1;
    this.preview = undefined;
    if (this.amount) this.previewTimer = setTimeout(() => this.askPreview(), PREVIEW_DELAY_MS);
  }

  private async askPreview(): Promise<void> {
    const asked = this.previewsAsked;
    const { actions } = this.wallet;
    const answer = await actions.preview(this.topUp).catch((no) => actions.explain(no, this.t));
    if (asked === this.previewsAsked) this.preview = answer;
  }

  protected async save(actions: Actions): Promise<Outcome> {
    const earlier = this.wallet.view.last_top_up;
    await actions.topUp(this.topUp);
    // The amount is read back from the wallet, to show how the typing was understood.
    const text = ({ last_top_up: last }: View) =>
      last && last.at !== earlier?.at
        ? this.t("top_up.saved_amount", { amount: this.wallet.words.amount(last.amount) })
        : this.t("top_up.saved");
    return { text, undo: this.undo };
  }

  private readonly undo = async (actions: Actions): Promise<Outcome> => {
    await actions.undoTopUp();
    return { text: () => this.t("top_up.undone") };
  };

  protected override render(): TemplateResult {
    return html`${super.render()}${this.renderLastTopUp()}`;
  }

  protected renderExtras(): TemplateResult {
    const onDate = (event: Event) => {
      this.error = "";
      this.date = (event.target as HTMLInputElement).value;
    };
    return html`<details>
        <summary>
          <span class="grow quiet">${this.t("top_up.change_date")}</span>${icon("chevron-down")}
        </summary>
        <div class="row">
          <input type="date" class="field grow" aria-label=${this.t("date.label")}
            min=${this.wallet.words.today} @change=${onDate} />
        </div>
      </details>`;
  }

  protected renderHint(): TemplateResult {
    const { preview } = this;
    if (!preview) {
      const hint = this.wallet.view.unit === "kwh" ? "top_up.hint_kwh" : "top_up.hint";
      return html`<p class="quiet">${this.t(hint)}</p>`;
    }
    if (typeof preview === "string") return note("information-outline", preview);
    const [first, ...rest] = previewLines(preview, this.wallet.words);
    return html`<p class="label">${first}</p>
      <p>${rest.join(" ")}</p>`;
  }

  private renderLastTopUp() {
    const { view, words } = this.wallet;
    if (!view.last_top_up) return nothing;
    const { amount, at } = view.last_top_up;
    const undo = () => this.attempt(async (actions) => this.onClose(await this.undo(actions)));
    return html`<div class="row">
      <span class="grow quiet">
        ${this.t("top_up.last", { amount: words.amount(amount), ago: words.ago(at) })}
      </span>
      ${this.renderButton(this.t("button.undo"), undo, "plain")}
    </div>`;
  }
}
