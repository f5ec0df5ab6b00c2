/**
 * A wallet as the integration describes it. Times are ISO with an offset, dates are YYYY-MM-DD,
 * amounts are in the wallet's unit, and null means unknown or still being learned.
 */

export const DOMAIN = "prepaid_energy";
export const MODES = ["off", "notify", "switch"] as const;

export type Mode = (typeof MODES)[number];
export type Status = "learning" | "comfortable" | "rationing" | "at_risk" | "empty";
export type Point = [time: string, balance: number];
export type Reason =
  | "within_plan"
  | "essential"
  | "learning"
  | "boosted"
  | "overridden"
  | "finishing_cycle"
  | "mode_off"
  | "below_threshold";

export interface Appliance {
  device_id: string;
  name: string;
  allowed: boolean;
  reason: Reason;
  until: string | null;
  left: number | null;
  planned_share: number | null;
  spent_today: number;
  used_today_kwh: number;
  forecast_kwh: number | null;
  outranked_by_cheaper: boolean;
  hourly_cost: number | null;
  gives_way: string[];
  switchable: boolean;
}

export interface View {
  config_entry_id: string;
  available: true;
  can_control: boolean;
  name: string;
  unit: "money" | "kwh";
  currency: string | null;
  decimals: number;
  time_zone: string;
  mode: Mode;
  status: Status;
  balance: number | null;
  balance_source: "typed" | "sensor" | "unknown";
  balance_as_of: string | null;
  estimated: boolean;
  unreported: number;
  unseen: number;
  doubtful: boolean;
  has_grid_meter: boolean;
  emergency_credit: number;
  emergency_credit_planned: boolean;
  virtual_wallet: number | null;
  daily_allowance: number | null;
  spent_today: number;
  runs_out: string | null;
  top_up_needed: number | null;
  shortfall: number;
  lasts_until: string | null;
  next_top_up: string;
  plan_ends: string;
  question: "was_regular" | "next_date" | "overdue" | null;
  following_top_up: string | null;
  last_top_up: { amount: number; at: string } | null;
  appliances: Appliance[];
  chart: { past: Point[]; planned: Point[]; usual: Point[] };
  entities: { mode: string | null };
}

export interface Boost {
  until: string;
  cost: number | null;
  gives_way: string[];
}
