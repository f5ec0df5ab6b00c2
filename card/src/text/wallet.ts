/** What the card says about the wallet as a whole. */
import type { View } from "../view";
import type { Wording } from "./wording";

export interface Figure {
  label: string;
  value: string;
  note: string;
}

/** The one sentence on whether the credit lasts. */
export function outlook(view: View, words: Wording): string {
  const { t } = words;
  if (view.balance === null) return t("outlook.no_balance");
  if (view.status === "learning") return t("outlook.learning");
  if (view.status === "empty") {
    return t(view.estimated ? "outlook.probably_empty" : "outlook.empty");
  }
  const goal =
    view.question === "overdue"
      ? words.day(words.dateEnding(view.plan_ends))
      : t("outlook.goal", { day: words.onDay(view.next_top_up) });
  if (view.status === "comfortable") return t("outlook.comfortable", { goal });
  // With the mode off nothing is paused, so the plan's promise does not hold.
  if (view.mode === "off") {
    const early = runsOutEarly(view);
    if (early) return t("outlook.unpaused", { when: words.moment(early) });
    if (view.status === "rationing") return t("outlook.tight", { goal });
  }
  if (view.status === "rationing") return t("outlook.rationing", { goal });
  return view.lasts_until
    ? t("outlook.at_risk", { when: words.moment(view.lasts_until) })
    : t("outlook.may_not_last", { goal });
}

/** When the credit would run out at the usual use, if that is before the plan ends. */
export function runsOutEarly({ runs_out, plan_ends }: View): string | null {
  return runs_out && Date.parse(runs_out) < Date.parse(plan_ends) ? runs_out : null;
}

/** How the balance is known, and how old that is. */
export function provenance(view: View, words: Wording): string {
  const { balance, balance_source: source, balance_as_of: asOf } = view;
  if (balance === null) return words.t("balance.not_known");
  if (source === "unknown" || !asOf) return words.t("balance.estimated");
  const key = view.estimated
    ? (`balance.${source}_estimated` as const)
    : (`balance.${source}` as const);
  return words.t(key, { ago: words.ago(asOf) });
}

export function leftToday(view: View, words: Wording): Figure | undefined {
  const { virtual_wallet: left, daily_allowance: allowance, status } = view;
  if (left === null || allowance === null || status === "empty") return undefined;
  const borrowed = words.amount(Math.max(-left, 0));
  return {
    label: words.t("today.label"),
    value: words.amount(Math.max(left, 0)),
    note:
      borrowed === words.amount(0)
        ? words.t("today.of", { amount: words.amount(allowance) })
        : words.t("today.borrowed", { amount: borrowed }),
  };
}

export function toBuy(view: View, words: Wording): Figure | undefined {
  const { t } = words;
  const { top_up_needed: needed, shortfall } = view;
  if (needed === null) return undefined;
  if (shortfall > 0) {
    // The shortfall has no margin and runs nothing that can be paused, so it is not the headline.
    const note = t("buy.or_essentials", { amount: words.amountToBuy(shortfall) });
    return { label: t("buy.to_last"), value: words.amountToBuy(needed), note };
  }
  if (needed <= 0) return { label: t("buy.label"), value: t("buy.nothing"), note: t("buy.enough") };
  const note = t(view.mode === "off" ? "buy.usual_use" : "buy.no_pauses");
  return { label: t("buy.label"), value: words.amountToBuy(needed), note };
}

/** Reasons that the real balance may be lower than it looks. These are never tucked away. */
export function cautions(view: View, words: Wording): string[] {
  if (view.balance === null) return [];
  const { t } = words;
  const unreported = words.amount(view.unreported);
  return [
    view.doubtful && t("caution.doubtful"),
    !view.has_grid_meter && view.balance_source !== "sensor" && t("caution.no_grid_meter"),
    unreported !== words.amount(0) && t("caution.unreported", { amount: unreported }),
  ].filter((text) => text !== false);
}

export function emergencyCredit(view: View, words: Wording): string | undefined {
  if (view.emergency_credit <= 0) return undefined;
  const amount = words.amount(view.emergency_credit);
  return words.t(view.emergency_credit_planned ? "emergency.planned" : "emergency.kept", {
    amount,
  });
}

/** What a top-up would buy, given the wallet as it would then be. */
export function previewLines(after: View, words: Wording): string[] {
  const lines = [outlook(after, words)];
  if (after.balance !== null) {
    lines.unshift(words.t("preview.balance", { amount: words.amount(after.balance) }));
  }
  const today = leftToday(after, words);
  if (today) lines.push(words.t("preview.today", { amount: today.value }));
  if (after.top_up_needed) {
    lines.push(words.t("preview.more", { amount: words.amountToBuy(after.top_up_needed) }));
  }
  return lines;
}
