/**
 * An instance that dies inside a transaction leaves its rows locked until MongoDB ends that
 * transaction, a minute later by default. Ending it sooner is always safe: if its instance is
 * alive after all, that instance sees the abort and runs the batch again.
 */

import type { Database } from "./database.js";

const IDLE_MICROSECONDS = 2_000_000;

/** Returns how many it ended. A user needs no privilege to list and end their own sessions. */
export async function endAbandonedTransactions({ client }: Database): Promise<number> {
  const admin = client.db("admin");
  const idle = await admin
    .aggregate<{ lsid: { id: unknown } }>(
      [
        { $currentOp: { idleSessions: true } },
        {
          $match: {
            type: "idleSession",
            appName: client.options.appName,
            "transaction.timeInactiveMicros": { $gt: IDLE_MICROSECONDS },
          },
        },
      ],
      // As a plain buffer, an ID would lose the UUID subtype that `killSessions` demands.
      { promoteBuffers: false },
    )
    .toArray();
  const sessions = idle.map(({ lsid }) => ({ id: lsid.id }));
  if (sessions.length > 0) await admin.command({ killSessions: sessions });
  return idle.length;
}
