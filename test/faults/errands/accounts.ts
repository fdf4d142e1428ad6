/** Callers on both instances race for unique values, and move sums between trees. */

import { randomInt } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { expect } from "vitest";
import { newId, pathsOf } from "../../support/driver/paths.js";
import type { Cluster } from "../cluster/cluster.js";
import type { Errand } from "./errand.js";
import { Patient } from "./patient.js";

const CALLERS = 6;
const ROUNDS = 6;

const callersOf = ({ instances }: Cluster) =>
  Array.from(
    { length: CALLERS },
    (_, n) => new Patient(n % 2 ? instances : instances.toReversed()),
  );

async function accountsOf(caller: Patient, prefix: string) {
  const filter = encodeURIComponent(`path.startsWith("accounts/${prefix}")`);
  return (await caller.send("GET", `accounts?max_page_size=1000&filter=${filter}`)).results;
}

/** Half of the callers create an account with the round's handle, and half undelete one. */
export const unique: Errand = async (cluster) => {
  const prefix = newId();
  const callers = callersOf(cluster);
  const idOf = (round: number, caller: number) => `${prefix}-${round}-${caller}`;
  const create = (round: number, n: number) =>
    callers[n].send("POST", `accounts?id=${idOf(round, n)}`, { handle: `${prefix}-${round}` });
  const rounds = [...Array(ROUNDS).keys()];
  for (let n = 0; n < CALLERS / 2; n++) {
    await Promise.all(rounds.map((round) => create(round, n)));
    await Promise.all(
      rounds.map((round) => callers[n].send("DELETE", `accounts/${idOf(round, n)}`)),
    );
  }
  const winners: string[] = [];

  return {
    async run() {
      for (const round of rounds) {
        const answers = await Promise.all(
          callers.map((caller, n) =>
            n < CALLERS / 2
              ? caller.send("POST", `deleted-accounts/${idOf(round, n)}:undelete`)
              : create(round, n),
          ),
        );
        const refusals = answers.flatMap(({ reason }) => reason ?? []);
        expect(refusals, "the losers of a unique value").toEqual(
          Array(CALLERS - 1).fill("DUPLICATE_VALUE"),
        );
        winners.push(answers.find(({ reason }) => !reason).path);
        await sleep(100);
      }
    },
    async verify() {
      expect(pathsOf(await accountsOf(callers[0], prefix))).toEqual(winners);
    },
  };
};

export const transfer: Errand = async (cluster) => {
  const prefix = newId();
  const callers = callersOf(cluster);
  const accounts = ["a", "b", "c"].map((id) => ({ path: `accounts/${prefix}-${id}`, balance: 0 }));
  for (const { path } of accounts) await callers[0].send("PUT", path, {});

  async function keepTransferring(caller: Patient) {
    for (let round = 0; round < ROUNDS; round++) {
      const first = randomInt(accounts.length);
      const [source, target] = [accounts[first], accounts[(first + 1) % accounts.length]];
      const amount = randomInt(1, 1000);
      const answer = await caller.send("POST", "accounts:transfer", {
        source: source.path,
        target: target.path,
        amount,
      });
      expect(answer.reason).toBeUndefined();
      source.balance -= amount;
      target.balance += amount;
      await sleep(50);
    }
  }

  return {
    run: async () => void (await Promise.all(callers.map(keepTransferring))),
    async verify() {
      expect(await accountsOf(callers[0], prefix), "the balances after transfers").toMatchObject(
        accounts,
      );
    },
  };
};
