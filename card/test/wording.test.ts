import { describe, expect, it } from "vitest";
import { TOKENS, view, wording } from "./fixtures";

const plain = (text: string) => text.replace(/\s/g, " ");

describe("amounts", () => {
  it.each([
    ["language", "£1,234.50"],
    ["decimal_comma", "1.234,50 £"],
    ["space_comma", "1 234,50 £"],
    ["none", "£1234.50"],
  ])("follow the number format %s", (number_format, text) => {
    expect(plain(wording(view(), { number_format }).amount(1234.5))).toBe(text);
  });

  it("follow the wallet's unit and decimals", () => {
    const rupiah = wording(view({ money: { currency: "IDR", decimals: 0 }, decimals: 0 }), {
      language: "id",
    });
    const tokens = wording(view({ unit: "kwh", decimals: 1 }), { language: "es" });
    expect([plain(rupiah.amount(1250000)), rupiah.unit]).toEqual(["Rp 1.250.000", "Rp"]);
    expect([plain(tokens.amount(82.54)), tokens.unit]).toEqual(["82,5 kWh", "kWh"]);
  });

  it("show a debt, but never a negative zero", () => {
    expect([-1.2, -0.001].map((value) => wording().amount(value))).toEqual(["-£1.20", "£0.00"]);
  });

  it("in kWh have their money beside them once a price is known", () => {
    expect(plain(wording(view(TOKENS)).cost(2))).toBe("2.00 kWh (≈ R 6.40)");
    expect(plain(wording(view({ ...TOKENS, kwh_price: null })).cost(2))).toBe("2.00 kWh");
    expect(wording(view({ kwh_price: 0.3 })).cost(2)).toBe("£2.00");
  });
});

it.each([
  [0.06, "3 mins"],
  [0.74, "40 mins"],
  [1, "1 hour"],
  [2.9, "2.5 hours"],
  [6.9, "6 hours"],
])("rounds %d hours down to %s", (hours, text) => {
  expect(plain(wording().duration(hours))).toBe(text);
});

// The home is in London and the browser in New York.
describe("times", () => {
  const local = wording(view(), { time_zone: "local" });

  it.each([
    ["2026-12-21T15:30:00+00:00", "15:30"],
    ["2026-12-22T00:00:00+00:00", "midnight"],
    ["2026-12-22T02:00:00+00:00", "tomorrow, 02:00"],
  ])("name the end %s", (time, text) => {
    expect(wording().end(time)).toBe(text);
  });

  it("follow the 12 or 24 hour setting over the language", () => {
    const time = "2026-12-21T15:30:00+00:00";
    expect(plain(wording(view(), { time_format: "12" }).end(time))).toMatch(/^0?3:30 pm$/);
    expect(wording(view(), { language: "en", time_format: "24" }).end(time)).toBe("15:30");
  });

  it("follow the browser's zone when the user asks for it", () => {
    expect(local.end("2026-12-22T00:00:00+00:00")).toBe("19:00");
  });

  it("never shift a calendar date", () => {
    expect(local.date("2026-12-25")).toMatch(/^Fri,? 25\u00a0Dec$/);
    expect(wording(view(), { language: "en-US" }).date("2026-12-25")).toBe("Fri, Dec\u00a025");
    expect(local.dateEnding("2026-12-26T00:00:00+00:00")).toBe("2026-12-25");
  });

  it("take today from the home", () => {
    const auckland = wording(view({ time_zone: "Pacific/Auckland" }), { time_zone: "local" });
    expect([auckland.today, auckland.onDay("2026-12-22")]).toEqual(["2026-12-22", "today"]);
  });

  it.each([
    ["2026-12-21T14:00:20+00:00", "just now"],
    ["2026-12-21T13:55:00+00:00", "5 minutes ago"],
    ["2026-12-20T08:00:00+00:00", "30 hours ago"],
    ["2026-12-18T09:00:00+00:00", "3 days ago"],
  ])("give the age of %s", (time, text) => {
    expect(wording().ago(time)).toBe(text);
  });
});
