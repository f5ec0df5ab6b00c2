import { describe, expect, it } from "vitest";
import {
  background,
  exception,
  givesWay,
  sharing,
  standing,
  usedToday,
} from "../src/text/appliance";
import { cautions, leftToday, outlook, provenance, toBuy } from "../src/text/wallet";
import type { View } from "../src/view";
import { appliance, PAUSED, view, wording } from "./fixtures";

const words = wording();
const SOON = "2026-12-22T21:00:00+00:00";

describe("the wallet", () => {
  it.each<[Partial<View>, RegExp]>([
    [{ status: "comfortable" }, /^Your credit should last until your top-up on Friday,? 25 Dec/],
    [{ next_top_up: "2026-12-22" }, /^With some pauses, .* until your top-up tomorrow\.$/],
    [{ question: "overdue", plan_ends: "2026-12-23T00:00:00Z" }, /should last until tomorrow\.$/],
    [{ mode: "off" }, /^Pausing is off, so your credit may run out on Thursday/],
    [{ mode: "off", runs_out: "2026-12-26T03:00:00Z" }, /may only just last/],
    [{ status: "at_risk", lasts_until: SOON }, /^Even with pauses.* tomorrow at about 21:00\.$/],
    [{ status: "at_risk" }, /may not last/],
    [{ status: "empty" }, /has probably run out/],
    [{ status: "empty", estimated: false }, /has run out/],
    [{ status: "learning" }, /^Still learning/],
    [{ balance: null }, /^Enter the balance/],
  ])("says whether credit lasts with %j", (changes, sentence) => {
    expect(outlook(view(changes), words)).toMatch(sentence);
  });

  it.each<[Partial<View>, string]>([
    [{}, "Estimated from your reading 3 days ago"],
    [{ balance_source: "sensor", estimated: false }, "Balance reported 3 days ago"],
    [{ balance: null }, "Balance not known yet"],
  ])("says how the balance is known with %j", (changes, text) => {
    expect(provenance(view(changes), words)).toBe(text);
  });

  it("shows an overspent day as nothing left, and where the rest came from", () => {
    expect(leftToday(view({ virtual_wallet: -0.4 }), words)).toMatchObject({
      value: "£0.00",
      note: "£0.40 came from later days",
    });
  });

  it("offers no figure that is not known, and nothing for today without credit", () => {
    expect(leftToday(view({ virtual_wallet: null }), words)).toBeUndefined();
    expect(leftToday(view({ status: "empty" }), words)).toBeUndefined();
    expect(toBuy(view({ top_up_needed: null }), words)).toBeUndefined();
  });

  it.each<[Partial<View>, string]>([
    [{ top_up_needed: 0 }, "To buy|Nothing|until your next top-up"],
    [{}, "To buy|£7.50|only to avoid pauses"],
    [
      { status: "at_risk", shortfall: 2.001 },
      "To last, buy|£7.50|for your usual use; essentials alone need at least £2.01",
    ],
  ])("says what to buy with %j", (changes, text) => {
    expect(Object.values(toBuy(view(changes), words) ?? {}).join("|")).toBe(text);
  });

  it("warns only when the balance may be wrong", () => {
    expect(cautions(view({ unreported: 0.001 }), words)).toEqual([]);
    expect(cautions(view({ doubtful: true, has_grid_meter: false, unreported: 2 }), words)).toEqual(
      [
        expect.stringContaining("looks wrong"),
        expect.stringContaining("may be lower"),
        expect.stringContaining("£2.00"),
      ],
    );
  });
});

describe("an appliance", () => {
  const heater = appliance("Heater", PAUSED);

  it("shows what it has left, or that it is paused", () => {
    expect([standing(appliance("TV"), view(), words), standing(heater, view(), words)]).toEqual([
      "£0.85 left",
      "Paused",
    ]);
  });

  it("is simply fine to use when there is enough credit", () => {
    const enough = view({ status: "comfortable" });
    expect(standing(appliance("TV"), enough, words)).toBe("OK to use");
    expect(sharing(enough, words)).toBeUndefined();
  });

  it("asks to be kept off unless it is switched for the user", () => {
    const switching = view({ mode: "switch" });
    expect(exception(heater, switching, words)).toMatch(/^Until midnight, .* matters more\.$/);
    expect(exception(heater, view(), words)).toContain("Keep it off");
    expect(exception({ ...heater, switchable: false }, switching, words)).toContain("Keep it off");
    expect(exception(appliance("TV"), view(), words)).toBeUndefined();
  });

  it("explains giving way to a cheaper one, and how to change that", () => {
    const outranked = { ...heater, outranked_by_cheaper: true };
    expect(exception(outranked, view(), words)).toContain("cheaper appliances");
    expect(background(outranked, view(), words).join()).toContain("“Strict”");
    expect(background(heater, view(), words).join()).not.toContain("“Strict”");
  });

  it("never shows more than the day has, and explains borrowing in its detail", () => {
    const [tv, tight] = [appliance("TV"), view({ virtual_wallet: 0.5 })];
    expect(standing(tv, tight, words)).toBe("£0.50 left");
    expect(standing(tv, view({ virtual_wallet: -0.2 }), words)).toBe("OK to use");
    expect(background(tv, tight, words).join()).toMatch(/£0.85 more today.*later days/);
    expect(background(tv, view(), words).join()).not.toContain("later days");
  });

  it("says that amounts are shared once there are several", () => {
    const appliances = [appliance("TV"), appliance("Kettle")];
    expect(sharing(view({ appliances }), words)).toBe("They share what is left today.");
    expect(sharing(view(), words)).toBeUndefined();
  });

  it("does not speak for the hours before the wallet was set up", () => {
    const fresh = view({
      chart: { past: [["2026-12-21T13:00:00+00:00", 9]], planned: [], usual: [] },
    });
    const idle = appliance("TV", { used_today_kwh: 0 });
    expect(usedToday(idle, fresh, words)).toBe("Not used since set-up");
  });

  it.each([
    [0, /^Not used/],
    [0.001, /^Hardly used/],
    [1.2, /^£0.30 used today · 1.2\skWh$/],
  ])("describes a use of %d kWh", (used_today_kwh, text) => {
    expect(usedToday(appliance("TV", { used_today_kwh }), view(), words)).toMatch(text);
  });

  it("names only a few of those that give way", () => {
    expect(givesWay([..."ABCDEF"], words)).toBe(
      "That leaves less for A, B, C, and 3 others later.",
    );
    expect(givesWay([], words)).toBe("That leaves less for later days.");
  });
});
