/** What the card says about one appliance. */
import type { Appliance, View } from "../view";
import type { Wording } from "./wording";

const MOST_NAMES = 3;

/** For the end of its row. With enough credit, an amount would only be most of the balance. */
export function standing({ reason, left }: Appliance, view: View, words: Wording): string {
  return reason === "within_plan" && left !== null && view.status !== "comfortable"
    ? words.t("appliance.left", { amount: words.amount(Math.max(left, 0)) })
    : words.t(`standing.${reason}`);
}

/** Why the appliances' amounts do not add up to what is left today. */
export function sharing(view: View, words: Wording): string | undefined {
  const amounts = view.appliances.flatMap(({ reason, left }) =>
    reason === "within_plan" && left !== null ? [left] : [],
  );
  if (amounts.length === 0 || view.status === "comfortable") return undefined;
  const borrows = Math.max(...amounts) > Math.max(view.virtual_wallet ?? 0, 0);
  return words.t(borrows ? "appliance.shared_and_borrowed" : "appliance.shared");
}

export function usedToday(appliance: Appliance, view: View, words: Wording): string {
  if (appliance.used_today_kwh <= 0) return words.t("appliance.unused");
  const amount = words.amount(appliance.spent_today);
  const energy = words.energy(appliance.used_today_kwh);
  if (energy === words.energy(0)) return words.t("appliance.hardly_used");
  return view.unit === "kwh"
    ? words.t("appliance.used", { amount })
    : words.t("appliance.used_energy", { amount, energy });
}

/** Why it is paused or running against the plan, and until when. */
export function exception(appliance: Appliance, view: View, words: Wording): string | undefined {
  const { t } = words;
  const { reason } = appliance;
  const end = appliance.until ? words.end(appliance.until) : t("time.midnight");
  if (reason === "boosted" || reason === "overridden" || reason === "finishing_cycle") {
    return t(`why.${reason}`, { end });
  }
  if (appliance.allowed) return undefined;
  const why = t(appliance.outranked_by_cheaper ? "why.paused_for_cheaper" : "why.paused", { end });
  return view.mode === "switch" && appliance.switchable ? why : `${why} ${t("why.keep_off")}`;
}

/** The detail behind its row. */
export function background(appliance: Appliance, words: Wording): string[] {
  const { t } = words;
  const { reason, left, forecast_kwh: usual, planned_share: share } = appliance;
  const lines: string[] = [];
  if (reason === "essential" || reason === "learning" || reason === "mode_off") {
    lines.push(t(`about.${reason}`));
  }
  if (reason === "within_plan" && left !== null) {
    lines.push(t("about.left", { amount: words.amount(Math.max(left, 0)) }));
  }
  if (usual) lines.push(t("about.usual", { energy: words.energy(usual) }));
  if (usual && share !== null && Math.round(share) < 100 && reason !== "mode_off") {
    lines.push(t("about.share", { percent: words.percent(share) }));
  }
  if (appliance.outranked_by_cheaper) lines.push(t("about.outranked"));
  return lines;
}

/** What a boost takes from the days to come. */
export function givesWay(names: string[], words: Wording): string {
  if (names.length === 0) return words.t("boost.less_later");
  const shown =
    names.length > MOST_NAMES + 1
      ? [
          ...names.slice(0, MOST_NAMES),
          words.t("boost.others", { count: names.length - MOST_NAMES }),
        ]
      : names;
  return words.t("boost.gives_way", { names: words.list(shown) });
}
