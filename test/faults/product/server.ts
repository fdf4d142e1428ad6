/** The Bookstore with code of its own: accounts, a transfer between two, and a listener. */

import { appendFileSync } from "node:fs";
import { bookstore } from "../../../src/bookstore/definition.js";
import { runCommand } from "../../../src/server/command/program.js";

const { service, descriptors, ...code } = bookstore;

/** Both instances append to one file, so it has the order in which the changes were heard. */
const note = (change) => appendFileSync(process.env.FAULT_HEARD, `${change.path} ${change.kind}\n`);

async function run({ request: { source, target, amount }, tx }) {
  for (const [path, change] of [
    [source, -amount],
    [target, amount],
  ]) {
    await tx.update(path, { balance: (await tx.get(path)).balance + change });
  }
}

await runCommand({
  ...code,
  proto: process.env.FAULT_PROTO,
  customMethods: { ...code.customMethods, Transfer: { scope: "write", run } },
  listeners: { note },
});
