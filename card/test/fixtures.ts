import type { Locale } from "../src/hass";
import { Wording } from "../src/text/wording";
import type { Appliance, View } from "../src/view";

/** Monday afternoon, four days before the top-up. */
export const NOW = Date.parse("2026-12-21T14:00:00+00:00");

export function locale(changes: Partial<Locale> = {}): Locale {
  return {
    language: "en-GB",
    number_format: "language",
    time_format: "language",
    time_zone: "server",
    ...changes,
  };
}

export function appliance(name: string, changes: Partial<Appliance> = {}): Appliance {
  return {
    device_id: name.toLowerCase(),
    name,
    allowed: true,
    reason: "within_plan",
    until: null,
    left: 0.85,
    planned_share: 100,
    spent_today: 0.3,
    used_today_kwh: 1.2,
    forecast_kwh: 2,
    outranked_by_cheaper: false,
    hourly_cost: 0.45,
    gives_way: [],
    switchable: true,
    ...changes,
  };
}

export const PAUSED = {
  allowed: false,
  reason: "below_threshold",
  until: "2026-12-22T00:00:00+00:00",
  left: 0,
  planned_share: 40,
} as const;

export function view(changes: Partial<View> = {}): View {
  return {
    config_entry_id: "home",
    available: true,
    can_control: true,
    name: "Electricity",
    unit: "money",
    currency: "GBP",
    decimals: 2,
    time_zone: "Europe/London",
    mode: "notify",
    status: "rationing",
    balance: 14.2,
    balance_source: "typed",
    balance_as_of: "2026-12-18T09:00:00+00:00",
    estimated: true,
    unreported: 0,
    unseen: 0,
    doubtful: false,
    has_grid_meter: true,
    emergency_credit: 0,
    emergency_credit_planned: false,
    virtual_wallet: 1.25,
    daily_allowance: 3.1,
    spent_today: 1.85,
    runs_out: "2026-12-24T18:30:00+00:00",
    top_up_needed: 7.5,
    shortfall: 0,
    lasts_until: null,
    next_top_up: "2026-12-25",
    plan_ends: "2026-12-26T00:00:00+00:00",
    question: null,
    following_top_up: null,
    last_top_up: null,
    appliances: [
      appliance("Fridge", { reason: "essential", left: null }),
      appliance("Washer"),
      appliance("Heater", { ...PAUSED, gives_way: ["Washer"] }),
    ],
    chart: {
      past: [
        ["2026-12-18T00:00:00+00:00", 28],
        ["2026-12-21T14:00:00+00:00", 14.2],
      ],
      planned: [
        ["2026-12-21T14:00:00+00:00", 14.2],
        ["2026-12-26T00:00:00+00:00", 1.4],
      ],
      usual: [
        ["2026-12-21T14:00:00+00:00", 14.2],
        ["2026-12-26T00:00:00+00:00", -5.5],
      ],
    },
    entities: { mode: "select.electricity_mode" },
    ...changes,
  };
}

export function wording(wallet = view(), user: Partial<Locale> = {}): Wording {
  return new Wording(locale(user), wallet, NOW);
}
