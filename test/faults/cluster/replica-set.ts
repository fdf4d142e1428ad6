/** Three mongod processes on loopback, with a network between them that can be cut. */

import { randomUUID } from "node:crypto";
import { findMongod } from "../../../src/embedded/index.js";
import { choosePort } from "../../../src/embedded/port.js";
import { MONGOD } from "../../support/mongod.js";
import { until } from "../until.js";
import { Member } from "./member.js";
import { Network } from "./network.js";
import type { Sandbox } from "./sandbox.js";

export type ReplicaSet = Awaited<ReturnType<typeof startReplicaSet>>;

export async function startReplicaSet(sandbox: Sandbox, electionTimeoutMillis: number) {
  const binary = await findMongod({ ...MONGOD, report: (line) => console.error(line) });
  const name = `faults-${randomUUID()}`;
  const network = new Network();
  const free = new Set<number>();
  while (free.size < 6) free.add(await choosePort());
  const members: Member[] = [];
  for (const ports = [...free]; ports.length > 0; ) {
    const [port, relayPort] = ports.splice(0, 2) as [number, number];
    await network.relay(relayPort, port);
    members.push(new Member(sandbox, binary, name, port, relayPort));
  }
  const hellos = (among = members) => Promise.all(among.map((member) => member.hello()));

  const primary = (among = members) =>
    until("a primary", async () => {
      const answers = await hellos(among);
      return among.find((_, index) => answers[index]?.isWritablePrimary);
    });
  const whole = () =>
    until("one primary and two secondaries", async () => {
      const answers = await hellos();
      const secondaries = answers.filter((hello) => hello?.secondary);
      return secondaries.length === 2 && answers.some((hello) => hello?.isWritablePrimary);
    });
  async function roles() {
    const leader = await primary();
    return { primary: leader, others: members.filter((member) => member !== leader) };
  }
  /** Calls an election among these now, without waiting for the primary to be missed. */
  const elect = (among: Member[]) =>
    until("an election", async () => {
      for (const member of among) {
        const won = await member.command({ replSetStepUp: 1 }).catch(() => undefined);
        if (won) return primary([member]);
      }
    });

  await until("every mongod to listen", async () => (await hellos()).every(Boolean));
  await members[0]?.command({
    replSetInitiate: {
      _id: name,
      members: members.map(({ host }, _id) => ({ _id, host })),
      settings: { electionTimeoutMillis, heartbeatIntervalMillis: 500 },
    },
  });
  await elect(members.slice(0, 1));
  await whole();
  const hosts = members.map(({ host }) => host).join();
  return {
    members,
    network,
    primary,
    roles,
    whole,
    elect,
    uriOf: (database: string) => `mongodb://${hosts}/${database}?replicaSet=${name}`,
    async close() {
      network.close();
      await Promise.all(members.map((member) => member.close()));
    },
  };
}
