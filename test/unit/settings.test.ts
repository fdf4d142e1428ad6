import { expect, test } from "vitest";
import { flagOf, resolveSettings } from "../../src/server/settings.js";

const ACCESS = { jwks: "keys.json", issuer: "a", audience: "b" };

test.each([
  { grpcPort: 65_536 },
  { httpPort: Number.NaN },
  { revisions: 0 },
  { maxCalls: 1.5 },
  { retention: "30" },
  { retention: "0s" },
  { defaultDeadline: "25d" },
  { deletedStatus: 400 },
  { corsOrigin: ["*"] },
  { corsOrigin: ["https://app.test/"] },
  { jwks: "keys.json" },
  { issuer: "a" },
  { allowAnonymous: true, ...ACCESS },
  { tlsKey: "key.pem" },
  { tlsClientCa: "ca.pem" },
  { host: "" },
  { host: "::" },
  { host: "localhost.test" },
])("%j is refused, naming the flag", (given) => {
  expect(() => resolveSettings(given)).toThrow(flagOf(Object.keys(given)[0]));
});

test.each([
  { host: "localhost" },
  { host: "::1" },
  { host: "0.0.0.0", allowAnonymous: true },
  { host: "0.0.0.0", ...ACCESS },
])("%j is accepted", (given) => {
  expect(resolveSettings(given)).toMatchObject(given);
});
