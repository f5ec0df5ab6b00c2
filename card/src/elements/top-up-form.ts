import { css, html, nothing, type PropertyValues, type TemplateResult } from "lit";
import { customElement, property, query, state } from "lit/decorators.js";
import type { Actions, TopUp } from "../actions";
import type { Offer } from "../text/buying";
import { outlook } from "../text/outlook";
import { changes, oddPrice, topUpAmount, whereItGoes } from "../text/preview";
import type { Preview, View } from "../view";
import { AmountForm, type Field, type Outcome, unsaved } from "./amount-form";
import { controls, icon, note } from "./theme";

const PREVIEW_DELAY_MS = 450;

@customElement("prepaid-energy-top-up-form")
export class TopUpForm extends AmountForm {
  // Room is kept for the preview, so that the buttons do not move under a finger when it comes.
  static override styles = [
    controls,
    css`
      #hint { min-height: 9.5em; }
      ul { padding-inline-start: 1.2em; list-style: disc; }
      .unit { min-width: 2em; }
      .odd { color: var(--warn); }
    `,
  ];

  protected readonly kind = "top_up";

  /** The amount that was tapped, to fill the form with. */
  @property({ attribute: false }) offer?: Offer;
  @state() private date = "";
  /** The wallet as it would be, or why the amount would be refused. */
  @state() private preview?: Preview | string;
  @query("#sure") private sure?: HTMLInputElement;
  private previewTimer?: number;
  private previewsAsked = 0;

  protected get fields(): Field[] {
    const { view, words } = this.wallet;
    if (view.unit === "money")
      return [{ id: "amount", label: this.t("top_up.label"), unit: words.unit }];
    return [
      { id: "paid", label: this.t("top_up.paid"), unit: words.currency },
      { id: "amount", label: this.t("top_up.units"), unit: words.unit },
    ];
  }

  private get topUp(): TopUp {
    return { ...this.values, ...(this.date && { next_top_up: this.date }) };
  }

  private get doubt(): string | undefined {
    return typeof this.preview === "object"
      ? oddPrice(this.preview.payment, this.wallet.words)
      : undefined;
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    clearTimeout(this.previewTimer);
  }

  protected override willUpdate(changed: PropertyValues): void {
    const offer = changed.has("offer") && this.offer;
    if (offer) {
      // Units that were only quoted are left out, or they would be kept as a receipt's.
      const field = offer.money && this.wallet.view.unit === "kwh" ? "paid" : "amount";
      this.values = { [field]: offer.money || offer.kwh };
      this.error = "";
    }
    if (!changed.has("values") && !changed.has("date")) return;
    clearTimeout(this.previewTimer);
    this.previewsAsked += 1;
    this.preview = undefined;
    if (this.isFilled)
      this.previewTimer = setTimeout(() => this.askPreview(), offer ? 0 : PREVIEW_DELAY_MS);
  }

  protected override updated(changed: PropertyValues): void {
    if (!changed.has("offer") || !this.offer) return;
    for (const { id } of this.fields) {
      const input = this.renderRoot.querySelector(`#${id}`) as HTMLInputElement;
      input.value = id in this.values ? this.wallet.words.typed(Number(this.values[id])) : "";
    }
  }

  private async askPreview(): Promise<void> {
    const asked = this.previewsAsked;
    const { actions } = this.wallet;
    const answer = await actions.preview(this.topUp).catch((no) => actions.explain(no, this.t));
    if (asked === this.previewsAsked) this.preview = answer;
  }

  /** Whether a receipt's price is like the last ones, or the user has said that it is right. */
  private async isBelievable(actions: Actions): Promise<boolean> {
    const { values } = this;
    if (!("paid" in values && "amount" in values)) return true;
    if (typeof this.preview !== "object") {
      clearTimeout(this.previewTimer);
      const answer = await actions.preview(this.topUp);
      if (values !== this.values) return false;
      this.preview = answer;
    }
    if (!this.doubt || this.sure?.checked) return true;
    this.focusOn("#sure");
    return false;
  }

  protected async save(actions: Actions): Promise<Outcome | undefined> {
    if (!(await this.isBelievable(actions))) return undefined;
    const earlier = this.wallet.view.last_top_up;
    await actions.topUp(this.topUp);
    // The amount is read back from the wallet, to show how the typing was understood.
    const text = ({ last_top_up: last }: View) =>
      last && last.at !== earlier?.at
        ? this.t("top_up.saved_amount", { amount: topUpAmount(last, this.wallet.words) })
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
    return html`${
      this.doubt
        ? html`<label class="choice"><input id="sure" type="checkbox" aria-describedby="hint" />${this.t("payment.sure")}</label>`
        : nothing
    }
      <details>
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
    const { preview, doubt } = this;
    const { view, words } = this.wallet;
    if (!preview) {
      return html`<p class="quiet">${this.t(view.unit === "kwh" ? "top_up.hint_kwh" : "top_up.hint")}</p>`;
    }
    if (typeof preview === "string") return note("information-outline", preview);
    // A slip would make the outlook comforting, so it is not shown.
    if (doubt) return html`<div class="odd">${note("alert-outline", doubt)}</div>`;
    const payment = whereItGoes(preview, words).join(" ");
    return html`<div class="stack close">
      ${payment ? html`<p>${payment}</p>` : nothing}
      <p class="label">${this.t("preview.balance", { amount: words.amount(preview.credit ?? 0) })}</p>
      <p>${outlook(preview, words)}</p>
      <ul class="quiet">${changes(view, preview, words).map((text) => html`<li>${text}</li>`)}</ul>
    </div>`;
  }

  private renderLastTopUp() {
    const { view, words } = this.wallet;
    const last = view.last_top_up;
    if (!last) return nothing;
    const undo = () =>
      this.attempt(async (actions) =>
        this.onClose(await this.undo(actions).catch((no) => unsaved(no, this.wallet))),
      );
    return html`<div class="row">
      <span class="grow quiet">
        ${this.t("top_up.last", { amount: topUpAmount(last, words), ago: words.ago(last.at) })}
      </span>
      ${this.renderButton(this.t("button.undo"), undo, "plain")}
    </div>`;
  }
}
