import { css, html, nothing, type TemplateResult } from "lit";
import {
  cautions,
  emergencyCredit,
  type Figure,
  leftToday,
  outlook,
  provenance,
  toBuy,
} from "../text/wallet";
import type { Status } from "../view";
import type { Wallet } from "./part";
import { icon, note } from "./theme";

const ICONS: Record<Status, string> = {
  learning: "timer-sand",
  comfortable: "check-circle-outline",
  rationing: "pause-circle-outline",
  at_risk: "alert-outline",
  empty: "flash-off-outline",
};

export const summaryStyles = css`
  .title { flex-wrap: wrap; justify-content: space-between; }
  h2 { font-size: 1.15em; font-weight: 500; }
  .status {
    gap: 4px; padding: 3px 10px 3px 6px; border-radius: 16px; font-size: 0.93em; font-weight: 500;
    color: var(--quiet); background: color-mix(in srgb, currentColor 11%, transparent);
  }
  .status.comfortable { color: var(--good); }
  .status.rationing { color: var(--warn); }
  .status.at_risk, .status.empty { color: var(--bad); }
  .balance { font-size: 2.85em; line-height: 1.15; letter-spacing: -0.02em; }
  .outlook { font-size: 1.15em; line-height: 1.35; }
  .figures { display: flex; flex-wrap: wrap; gap: 8px; }
  .figures > div { flex: 1 1 0; min-width: min-content; overflow-wrap: normal; }
  .figures .value { font-size: 1.55em; font-weight: 500; line-height: 1.3; }
  .caution ha-icon { color: var(--warn); }
`;

/** The answers at a glance: the balance, whether it lasts, what is left today and what to buy. */
export function renderSummary({ view, words }: Wallet): TemplateResult {
  const figures = [leftToday(view, words), toBuy(view, words)].filter((figure) => !!figure);
  const short = view.status === "empty" || view.status === "at_risk";
  const emergency = (short || view.emergency_credit_planned) && emergencyCredit(view, words);
  return html`<div class="title row">
      <h2>${view.name}</h2>
      <span class="status row ${view.status}">
        ${icon(ICONS[view.status])}${words.t(`status.${view.status}`)}
      </span>
    </div>
    <div>
      ${
        view.balance === null
          ? nothing
          : html`<p class="balance">
              <span class="spoken-only">${words.t("balance.label")}</span>${words.amount(view.balance)}
            </p>`
      }
      <p class="quiet">${provenance(view, words)}</p>
    </div>
    <p class="outlook">${outlook(view, words)}</p>
    ${emergency ? note("lifebuoy", emergency) : nothing}
    ${cautions(view, words).map((text) => html`<div class="caution">${note("alert-outline", text)}</div>`)}
    ${figures.length > 0 ? html`<dl class="figures">${figures.map(renderFigure)}</dl>` : nothing}`;
}

function renderFigure(figure: Figure): TemplateResult {
  return html`<div class="panel">
    <dt class="quiet">${figure.label}</dt>
    <dd class="value">${figure.value}</dd>
    <dd class="quiet">${figure.note}</dd>
  </div>`;
}
