import type { Locale } from "../hass";
import type { View } from "../view";
import { spokenLanguage, type Translate, translator } from "./translate";

const MINUTE = 60_000;
const HOUR = 60 * MINUTE;
const DAY = 24 * HOUR;

/** A locale that writes numbers in each of the ways that a user's profile offers. */
const NUMBER_LOCALES: Record<string, string> = {
  comma_decimal: "en-US",
  decimal_comma: "de",
  quote_decimal: "de-CH",
  space_comma: "fr",
  none: "en-US",
};

/** A calendar date (YYYY-MM-DD), which no time zone shifts, or an ISO time. */
type When = string;

/** Words, amounts and times for one user, one wallet and one moment. */
export class Wording {
  readonly t: Translate;
  private readonly language: string;
  /** Undefined is the browser's own. */
  private readonly zone: string | undefined;

  constructor(
    private readonly locale: Locale,
    private readonly wallet: Pick<View, "unit" | "currency" | "decimals" | "time_zone">,
    private readonly now: number,
  ) {
    this.t = translator(locale.language);
    this.language = spokenLanguage(locale.language);
    this.zone = locale.time_zone === "server" ? wallet.time_zone : undefined;
  }

  /** What an amount is typed in: "£" or "kWh". */
  get unit(): string {
    if (this.wallet.unit === "kwh") return "kWh";
    const parts = this.numbers(this.amountOptions).formatToParts(0);
    return parts.find((part) => part.type === "currency")?.value ?? "";
  }

  /** The date in the home. */
  get today(): string {
    return dateIn(this.wallet.time_zone, this.now);
  }

  amount(value: number): string {
    const shown = Math.abs(value) < 0.5 / 10 ** this.wallet.decimals ? 0 : value;
    const text = this.numbers(this.amountOptions).format(shown);
    return this.wallet.unit === "kwh" ? `${text}\u00a0kWh` : text;
  }

  /** Rounded up, because buying a penny too little would not be enough. */
  amountToBuy(value: number): string {
    const scale = 10 ** this.wallet.decimals;
    return this.amount(Math.ceil(Number((value * scale).toFixed(4))) / scale);
  }

  energy(kwh: number): string {
    return `${this.numbers({ maximumFractionDigits: kwh < 1 ? 2 : 1 }).format(kwh)}\u00a0kWh`;
  }

  percent(value: number): string {
    return this.numbers({ style: "percent" }).format(value / 100);
  }

  /** "Fri 25 Dec", to stand alone. */
  date(when: When, weekday: "short" | "long" = "short"): string {
    const options = { weekday, day: "numeric", month: "short", timeZone: "UTC" } as const;
    return new Date(this.dateOf(when)).toLocaleDateString(this.locale.language, options);
  }

  /** "tomorrow" or "Friday 25 Dec", to follow "until". */
  day(when: When): string {
    return this.nearDay(when) ?? this.t("time.day", { date: this.date(when, "long") });
  }

  /** "tomorrow" or "on Friday 25 Dec". */
  onDay(when: When): string {
    return this.nearDay(when) ?? this.t("time.on_day", { date: this.date(when, "long") });
  }

  /** As `onDay`, with the time once it is near enough to matter. */
  moment(time: string): string {
    const day = this.nearDay(time);
    return day ? this.t("time.moment", { day, time: this.clock(time) }) : this.onDay(time);
  }

  /** "midnight", "14:30" or "tomorrow, 02:00", to follow "until". */
  end(time: string): string {
    const today = dateIn(this.zone, this.now);
    if (this.dateOf(time) === today) return this.t("time.end_today", { time: this.clock(time) });
    if (dateIn(this.zone, Date.parse(time) - 1) === today) return this.t("time.midnight");
    return this.t("time.end_later", { day: this.day(time), time: this.clock(time) });
  }

  /** The last date in the home before a midnight. */
  dateEnding(midnight: string): string {
    return dateIn(this.wallet.time_zone, Date.parse(midnight) - 1);
  }

  ago(time: string): string {
    const age = this.now - Date.parse(time);
    if (age < MINUTE) return this.t("time.just_now");
    const relative = new Intl.RelativeTimeFormat(this.language);
    if (age < HOUR) return relative.format(-Math.floor(age / MINUTE), "minute");
    if (age < 2 * DAY) return relative.format(-Math.floor(age / HOUR), "hour");
    return relative.format(-Math.floor(age / DAY), "day");
  }

  list(names: string[]): string {
    return new Intl.ListFormat(this.language).format(names);
  }

  private clock(time: string): string {
    const { language, time_format: format } = this.locale;
    const hourCycle = ({ 12: "h12", 24: "h23" } as const)[format];
    const options = { timeStyle: "short", hourCycle, timeZone: this.zone } as const;
    return new Date(time).toLocaleTimeString(format === "system" ? undefined : language, options);
  }

  private nearDay(when: When): string | undefined {
    const today = isDate(when) ? this.today : dateIn(this.zone, this.now);
    const days = (Date.parse(this.dateOf(when)) - Date.parse(today)) / DAY;
    if (Math.abs(days) > 1) return undefined;
    return new Intl.RelativeTimeFormat(this.language, { numeric: "auto" }).format(days, "day");
  }

  private dateOf(when: When): string {
    return isDate(when) ? when : dateIn(this.zone, Date.parse(when));
  }

  private get amountOptions(): Intl.NumberFormatOptions {
    const { unit, currency, decimals } = this.wallet;
    const digits = { minimumFractionDigits: decimals, maximumFractionDigits: decimals };
    return unit === "money" && currency
      ? { ...digits, style: "currency", currency, currencyDisplay: "narrowSymbol" }
      : digits;
  }

  private numbers(options: Intl.NumberFormatOptions): Intl.NumberFormat {
    const { language, number_format: format } = this.locale;
    const locale = format === "system" ? undefined : (NUMBER_LOCALES[format] ?? language);
    const grouping = format === "none" ? { useGrouping: false } : {};
    return new Intl.NumberFormat(locale, { ...options, ...grouping });
  }
}

function isDate(when: When): boolean {
  return !when.includes("T");
}

function dateIn(timeZone: string | undefined, time: number): string {
  // Swedish writes dates as YYYY-MM-DD.
  return new Date(time).toLocaleDateString("sv", { timeZone });
}
