import { css, html, nothing, type PropertyValues, type TemplateResult } from "lit";
import { customElement, state } from "lit/decorators.js";
import { runningCost } from "../text/appliance";
import { topUpAmount } from "../text/preview";
import type { Change, Period, Share, Spending, View } from "../view";
import { dayStyles, renderDays } from "./days";
import { Part, type Wallet } from "./part";
import { controls } from "./theme";

/** Where the money went, in this period and the last. It is fetched only while it is shown. */
@customElement("prepaid-energy-spending")
export class SpendingView extends Part {
  static override styles = [
    controls,
    dayStyles,
    css`
      :host > .stack { gap: 16px; padding-top: 16px; }
      [aria-pressed="true"] { border-color: var(--accent); background: var(--wash); }
      .total { font-size: 1.25em; }
      .line { display: flex; justify-content: space-between; gap: 12px; }
      .line > :last-child { text-align: end; overflow-wrap: normal; font-variant-numeric: tabular-nums; }
      .bar { height: 6px; margin-top: 2px; border-radius: 3px; }
    `,
  ];

  @state() private spending?: Spending;
  @state() private chosen: keyof Spending = "current";
  private asked = 0;

  protected override willUpdate(changed: PropertyValues<this>): void {
    if (!changed.has("wallet")) return;
    const before: Wallet | undefined = changed.get("wallet");
    if (!before || this.error || revision(before.view) !== revision(this.wallet.view)) this.load();
  }

  private async load(): Promise<void> {
    const asked = ++this.asked;
    const spending = await this.wallet.actions.spending().catch(() => undefined);
    if (asked !== this.asked) return;
    this.spending = spending;
    this.error = spending ? "" : this.t("spending.failed");
  }

  protected override render(): TemplateResult {
    const { spending } = this;
    const period = spending?.[this.chosen] ?? spending?.current;
    if (!period) {
      return html`<div class="stack">
        ${this.error ? this.renderError() : html`<p class="quiet" role="status">${this.t("spending.loading")}</p>`}
      </div>`;
    }
    const { words, view } = this.wallet;
    const costs = view.appliances.flatMap((appliance) => {
      const cost = runningCost(appliance, words);
      return cost ? [line(appliance.name, cost)] : [];
    });
    return html`<div class="stack">
      <div class="tiles">${this.renderChoice("current")} ${this.renderChoice("previous")}</div>
      ${period.shares.length > 0 ? this.renderUse(period) : this.renderEmpty()}
      ${list(this.t("spending.costs"), costs)}
      ${list(
        this.t("spending.changes"),
        period.changes.map((change) => this.renderChange(change)),
      )}
    </div>`;
  }

  private renderChoice(which: keyof Spending) {
    const { words } = this.wallet;
    const period = this.spending?.[which];
    const [first, last] = [period?.days[0], period?.days.at(-1)];
    if (!period || !first || !last) return nothing;
    const choose = () => {
      this.chosen = which;
    };
    return html`<button aria-pressed=${which === this.chosen} @click=${choose}>
      <span class="quiet">${this.t(`spending.${which}`)}</span>
      ${period.shares.length > 0 ? html`<span class="total">${words.amount(period.total)}</span>` : nothing}
      <span class="quiet">${words.dates(first.date, last.date)}</span>
    </button>`;
  }

  private renderEmpty(): TemplateResult {
    const { has_grid_meter: metered } = this.wallet.view;
    return html`<p class="quiet">${this.t(metered ? "spending.none" : "spending.none_unmetered")}</p>
      ${metered ? nothing : this.renderSettingsLink(this.t("help.open"))}`;
  }

  private renderUse(period: Period): TemplateResult {
    const { view, words } = this.wallet;
    const largest = Math.max(...period.shares.map(({ amount }) => amount));
    const shares = period.shares.map(
      (share) => html`${line(this.nameOf(share), words.cost(share.amount))}
        <div class="bar ${share.estimated ? "estimated" : ""}"
          style="width: ${Math.max((100 * share.amount) / largest, 0)}%"></div>`,
    );
    const partial = !view.accounted && !view.has_grid_meter;
    return html`${partial ? html`<p class="quiet">${this.t("spending.partial")}</p>` : nothing}
      ${renderDays(period, words)} ${list(this.t("spending.shares"), shares)}`;
  }

  private nameOf(share: Share): string {
    const { kind, name, estimated } = share;
    if (kind === "appliance") {
      if (name === null) return this.t("share.removed");
      return estimated ? this.t("share.guessed", { name }) : name;
    }
    const alone = this.wallet.view.appliances.length === 0;
    return this.t(alone && kind !== "fixed" ? `share.${kind}_alone` : `share.${kind}`);
  }

  private renderChange(change: Change): TemplateResult {
    const { words } = this.wallet;
    const sign = change.amount > 0 && change.kind !== "opening" ? "+" : "";
    const name = `${words.date(change.time)} · ${this.t(`change.${change.kind}`)}`;
    return line(name, sign + topUpAmount(change, words));
  }
}

/** Differs whenever the ledger may. */
function revision({ balance, balance_as_of, cost_today, next_top_up }: View): string {
  return [balance, balance_as_of, cost_today, next_top_up].join();
}

function line(name: string, value: string): TemplateResult {
  return html`<div class="line"><bdi>${name}</bdi><span>${value}</span></div>`;
}

function list(title: string, items: TemplateResult[]) {
  if (items.length === 0) return nothing;
  return html`<div class="stack close">
    <h3>${title}</h3>
    <ul class="stack close">${items.map((item) => html`<li>${item}</li>`)}</ul>
  </div>`;
}
