/** Rates of two things that take turns, so that the machine's drift hits both alike. */

import { median } from "./load.js";
import { printTable, ratio, whole } from "./report.js";

export const ROUNDS = Number(process.env.BENCH_ROUNDS ?? 5);

type Run = () => Promise<{ perSecond: number }>;

export class Turns {
  private readonly results = new Map<string, [own: number, other: number][]>();
  private round = 0;

  /** The first only warms up. */
  *rounds(): Generator<number> {
    for (this.round = 0; this.round <= ROUNDS; this.round++) yield this.round;
  }

  /** Whichever went second goes first in the next round. */
  async take(name: string, own: Run, other: Run): Promise<void> {
    const early = this.round % 2 === 0 ? await other() : undefined;
    const rates: [number, number] = [(await own()).perSecond, (early ?? (await other())).perSecond];
    if (this.round > 0) this.results.set(name, [...(this.results.get(name) ?? []), rates]);
  }

  print(title: string, own: string, other: string): void {
    const rows = [...this.results].map(([name, rounds]) => {
      const ratios = rounds.map(([a, b]) => a / b);
      const range = [Math.min(...ratios), Math.max(...ratios)].map((one) => one.toFixed(2));
      return [
        name,
        whole(median(rounds.map(([rate]) => rate))),
        whole(median(rounds.map(([, rate]) => rate))),
        `${ratio(median(ratios), 1)} (${range.join(" to ")})`,
      ];
    });
    printTable(
      `${title}, calls/s, the median of ${ROUNDS} rounds`,
      ["", own, other, "Ratio"],
      rows,
    );
  }
}
