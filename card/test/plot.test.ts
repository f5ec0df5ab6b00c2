import { expect, it } from "vitest";
import { plot } from "../src/plot";
import type { Point, Range } from "../src/view";
import { view } from "./fixtures";

const on = (day: number, balance: number): Point => [`2026-12-${day}T00:00:00Z`, balance];
const chart = {
  past: [on(10, 20), on(15, 10)],
  planned: [on(15, 10), on(20, 5)],
  usual: [on(15, 10), on(20, -10)],
  range: [],
  floor: 0,
};

it("ends a forecast where the credit is gone", () => {
  const layout = plot(view({ chart }));
  expect(layout?.now).toEqual([50, 50]);
  expect([layout?.planned.positions.at(-1), layout?.planned.runsOut]).toEqual([[100, 75], false]);
  expect([layout?.usual.positions.at(-1), layout?.usual.runsOut]).toEqual([[75, 100], true]);
});

it("goes below zero only for emergency credit that the plan counts on", () => {
  const wallet = view({ chart, emergency_credit: 20 });
  expect(plot(wallet)?.zeroY).toBe(100);
  expect(plot({ ...wallet, chart: { ...chart, floor: -20 } })).toMatchObject({
    zeroY: 50,
    usual: { runsOut: false },
  });
});

it.each([[[]], [[on(10, 5)]]])("draws nothing from %j", (past) => {
  expect(plot(view({ chart: { ...chart, past, planned: [], usual: [] } }))).toBeUndefined();
});

it("outlines the likely range, which also ends where the credit is gone", () => {
  const range: Range[] = [
    [on(15, 0)[0], 10, 10],
    [on(20, 0)[0], -10, 5],
  ];
  expect(plot(view({ chart: { ...chart, range } }))?.range).toEqual([
    [50, 50],
    [75, 100],
    [100, 100],
    [100, 75],
    [50, 50],
  ]);
});

it("draws nothing ahead until the whole home is accounted for", () => {
  expect(plot(view({ chart, accounted: false }))).toMatchObject({
    planned: { positions: [] },
    usual: { positions: [] },
  });
});

it("leaves out a past of only minutes", () => {
  const past: Point[] = [["2026-12-14T23:50:00Z", 20], on(15, 10)];
  const layout = plot(view({ chart: { ...chart, past } }));
  expect(layout).toMatchObject({ past: { positions: [] }, now: [0, 0] });
});

it("draws a balance that has always been zero", () => {
  const flat = { ...chart, past: [on(10, 0), on(11, 0)], planned: [], usual: [] };
  expect(
    plot(view({ chart: flat }))
      ?.past.positions.flat()
      .every(Number.isFinite),
  ).toBe(true);
});
