import { expect, test } from "vitest";
import { DatabaseClock } from "../../src/store/connection/clock.js";

const START = Date.parse("2030-01-31T14:00:00Z");
const DAY = 24 * 3600 * 1000;

/** A reading is the database's time since START, and when it was asked for and answered. */
function jumpsIn(readings: [time: number, sent: number, received: number][], advance = 0) {
  const clock = new DatabaseClock();
  const days: number[] = [];
  clock.onJump = ({ from, to }) => days.push(Math.round((to.getTime() - from.getTime()) / DAY));
  for (const [time, sent, received] of readings) {
    clock.observe(new Date(START + time), sent, received);
    clock.advance(advance);
  }
  return days;
}

test("each jump of the database's clock is told once", () => {
  const times = [0, 60 * DAY, 60 * DAY, 0, 0];
  const readings = times.map((time, turn): [number, number, number] => [time + turn, turn, turn]);
  expect(jumpsIn(readings)).toEqual([60, -60]);
});

test.each([
  ["a machine whose own clock differs", 500, 500, 501, 0],
  ["a small correction", 5000, 500, 501, 0],
  ["a long outage", DAY, DAY, DAY + 1, 0],
  ["a slow answer", 500, 500, DAY, 0],
  ["a test that advances the clock", 500, 500, 501, DAY],
])("%s is no jump", (_, time, sent, received, advance) => {
  const readings = [[0, 0, 1] as const, [time, sent, received] as const];
  expect(
    jumpsIn(
      readings.map((reading) => [...reading]),
      advance,
    ),
  ).toEqual([]);
});
