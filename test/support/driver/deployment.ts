/** Instances that share one database. They are all stopped together. */

import { expect } from "vitest";
import { checkDatabase } from "../../../src/store/schema/check.js";
import { Driver, TRANSPORTS } from "../driver.js";
import { bookstore, startTestServer } from "../server.js";
import { describeApi } from "./messages.js";

export class Deployment {
  #instances = [];

  constructor(readonly definition = bookstore) {}

  /** Starts one more instance, and gives it a driver for each transport: `gRPC` and `REST`. */
  start(options = {}, code = undefined) {
    const starting = this.#start(this.#instances[0], options, code);
    this.#instances.push(starting);
    return starting;
  }

  async #start(first, options, code) {
    const { definition } = this;
    const shared = first && { mongodbUri: (await first).mongodbUri };
    const server = await startTestServer(
      { logLevel: "warn", ...shared, ...options },
      definition,
      code,
    );
    const drivers = Object.keys(TRANSPORTS).map((name) => [
      name,
      new Driver(server, name, definition),
    ]);
    return { ...server, ...Object.fromEntries(drivers) };
  }

  async expectSound() {
    const { mongodbUri } = await this.#instances[0];
    const { resources } = describeApi(this.definition);
    expect(await checkDatabase(mongodbUri, "", resources)).toEqual([]);
  }

  checkAndStop() {
    return this.expectSound().finally(() => this.stop());
  }

  /** The first instance goes last, because it empties the database. */
  async stop() {
    for (const instance of (await Promise.all(this.#instances)).reverse()) {
      instance.gRPC.close();
      await instance.stop();
    }
  }
}

/** For a test that stops instances or moves their clocks, and so cannot share them. */
export function ownDeployment({ onTestFinished }, definition) {
  const deployment = new Deployment(definition);
  onTestFinished(() => deployment.stop());
  return deployment;
}
