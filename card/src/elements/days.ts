import { css, html, nothing, type TemplateResult } from "lit";
import type { Wording } from "../text/wording";
import type { Period } from "../view";
import { icon } from "./theme";

export const dayStyles = css`
  .bar { background: var(--accent); }
  .bar.estimated {
    background: repeating-linear-gradient(135deg, var(--accent) 0 2px, transparent 2px 4px);
  }
  .days { display: flex; gap: 2px; height: 72px; border-bottom: 1px solid var(--line); }
  .days > div { display: flex; flex: 1; flex-direction: column; justify-content: end; align-items: center; }
  .days .bar { width: 100%; max-width: 32px; margin: 0; border-radius: 0; }
  .key { display: inline-block; width: 12px; }
  .ends { display: flex; justify-content: space-between; gap: 8px; }
  table { width: 100%; border-collapse: collapse; }
  th { font-weight: 400; text-align: start; }
  td { padding: 2px 0; text-align: end; font-variant-numeric: tabular-nums; }
`;

/** Each day's spend as bars, hatched where no meter saw it, and the same as a table. */
export function renderDays({ days }: Period, words: Wording): TemplateResult {
  const { t } = words;
  const highest = days.reduce((best, day) => (day.amount > best.amount ? day : best));
  const height = (amount: number) =>
    `height: ${Math.max((100 * amount) / highest.amount || 0, 0)}%`;
  const peak = t("days.highest", {
    amount: words.amount(highest.amount),
    date: words.date(highest.date),
  });
  const hatched = days.some(({ estimated }) => words.shows(estimated));
  return html`<div class="stack close">
    <h3>${t("days.title")}</h3>
    <div class="days" role="img" aria-label=${peak}>
      ${days.map(
        ({ amount, estimated }) => html`<div>
          <div class="bar estimated" style=${height(Math.min(estimated, amount))}></div>
          <div class="bar" style=${height(amount - Math.max(estimated, 0))}></div>
        </div>`,
      )}
    </div>
    <div class="ends quiet" aria-hidden="true">
      <span>${peak}</span>
      ${hatched ? html`<span><span class="bar estimated key"></span> ${t("days.estimated")}</span>` : nothing}
    </div>
    <details>
      <summary><span class="grow quiet">${t("days.list")}</span>${icon("chevron-down")}</summary>
      <table aria-label=${t("days.title")}>
        ${days.map(
          ({ date, amount, estimated }) => html`<tr>
            <th scope="row">${words.date(date)}</th>
            <td>${words.shows(estimated) ? t("payment.about", { amount: words.amount(amount) }) : words.amount(amount)}</td>
          </tr>`,
        )}
      </table>
    </details>
  </div>`;
}
