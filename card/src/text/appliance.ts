/** What the card says about one appliance. */
import type { Appliance, View } from "../view";
import type { Wording } from "./wording";

const MOST_NAMES = 3;

/**
 * Its part of what is left today, which is never more than the day has: the detail tells of
 * borrowing. With enough credit, or a day that is spent, an amount would only mislead.
 */
function partOfToday({ reason, left }: Appliance, view: View): number | undefined {
  const today = view.virtual_wallet ?? 0;
  return reason === "within_plan" && left !== null && today > 0 && view.status !== "comfortable"
    ? Math.min(Math.max(left, 0), today)
    : undefined;
}

/** For the end of its row. */
export function standing(appliance: Appliance, view: View, words: Wording): string {
  const left = partOfToday(appliance, view);
  return left === undefined
    ? words.t(`standing.${appliance.reason}`)
    : words.t("appliance.left", { amount: words.amount(left) });
}

/** Why the appliances' amounts do not add up to what is left today. */
export function sharing(view: View, words: Wording): string | undefined {
  const sharers = view.appliances.filter((each) => partOfToday(each, view) !== undefined);
  return sharers.length > 1 ? words.t("appliance.shared") : undefined;
}

/** On the wallet's first day, what was used before it was set up is not counted. */
export function usedToday(appliance: Appliance, view: View, words: Wording): string {
  const [opening] = view.chart.past;
  const firstDay = opening?.[0].startsWith(words.today);
  const since = words.t(firstDay ? "appliance.since_set_up" : "appliance.today");
  if (appliance.used_today_kwh <= 0) return words.t("appliance.unused", { since });
  const amount = words.amount(appliance.spent_today);
  const energy = words.energy(appliance.used_today_kwh);
  if (energy === words.energy(0)) return words.t("appliance.hardly_used", { since });
  return view.unit === "kwh"
    ? words.t("appliance.used", { amount, since })
    : words.t("appliance.used_energy", { amount, energy, since });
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
export function background(appliance: Appliance, view: View, words: Wording): string[] {
  const { t } = words;
  const { reason, left, forecast_kwh: usual, planned_share: share } = appliance;
  const lines: string[] = [];
  if (reason === "essential" || reason === "learning" || reason === "mode_off") {
    lines.push(t(`about.${reason}`));
  }
  if (reason === "within_plan" && left !== null) {
    lines.push(t("about.left", { amount: words.amount(Math.max(left, 0)) }));
    if (left > Math.max(view.virtual_wallet ?? 0, 0)) lines.push(t("about.borrows"));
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
