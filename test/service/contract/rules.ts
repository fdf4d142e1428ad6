/** Runs each rule for every kind of resource that it applies to, over both transports. */

import pLimit from "p-limit";
import { afterAll, describe, test } from "vitest";
import { Deployment } from "../../support/driver/deployment.js";
import { TRANSPORTS } from "../../support/driver.js";

/** Without EVERY_RESOURCE, each rule takes one kind and one transport, which change from rule to rule. */
function sampler() {
  let turn = 0;
  return (kinds, transports) => {
    if (process.env.EVERY_RESOURCE) return kinds.map((kind) => [kind, transports]);
    turn++;
    return [[kinds[turn % kinds.length], [transports[turn % transports.length]]]];
  };
}

/**
 * Returns `rule(name, kinds, check)`. `check` gets a driver, the kind, and a function that gives
 * a driver for a second instance. A file's rules share their servers, and run side by side.
 */
export function useRules({ concurrent = true, waitsForJobs = false, ...serverOptions } = {}) {
  // A server runs its jobs in turn, so more tests at once would only make each wait longer.
  const inTurn = pLimit(waitsForJobs ? 4 : Number.POSITIVE_INFINITY);
  const sites = new Map();
  const casesOf = sampler();

  function siteOf(definition) {
    if (!sites.has(definition)) {
      const deployment = new Deployment(definition);
      sites.set(definition, { deployment, first: deployment.start(serverOptions) });
    }
    return sites.get(definition);
  }

  afterAll(() =>
    Promise.all([...sites.values()].map(({ deployment }) => deployment.checkAndStop())),
  );

  return function rule(name, kinds, check, transports = Object.keys(TRANSPORTS)) {
    describe(name, { concurrent }, () => {
      for (const [kind, over] of casesOf(kinds, transports)) {
        test.for(over)(`${kind.name} over %s`, async (transport) => {
          const site = siteOf(kind.api);
          async function otherInstance() {
            site.second ??= site.deployment.start(serverOptions);
            return (await site.second)[transport];
          }
          const api = (await site.first)[transport];
          await inTurn(() => check(api, kind, otherInstance));
        });
      }
    });
  };
}
