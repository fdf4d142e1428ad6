import { Command } from "commander";
import { expect, onTestFinished, test, vi } from "vitest";
import { ALL_FLAGS, addFlags } from "../../src/server/command/flags.js";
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
  { corsOrigin: ["https://*"] },
  { corsOrigin: ["https://app-*.test"] },
  { corsOrigin: ["https://*.*.test"] },
  { corsOrigin: ["https://app.test:443"] },
  { corsOrigin: ["capacitor://localhost/"] },
  { corsOrigin: ["localhost:3000"] },
  { corsOrigin: ["null"] },
  { publicUrl: "/api" },
  { publicUrl: "https://app.test/api?a" },
  { publicUrl: "https://me:secret@app.test" },
  { publicUrl: "https://app.test//other.test" },
  { shutdownDelay: "5" },
  { grpcKeepalive: "0" },
  { grpcMaxConnectionAge: "30d" },
  { scopeClaim: ["roles"] },
  { audienceClaim: "client_id" },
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
  { shutdownDelay: "0" },
  { corsOrigin: ["https://*.app.test:8443", "capacitor://localhost", "http://[::1]:3000"] },
  { host: "0.0.0.0", allowAnonymous: true },
  { host: "0.0.0.0", ...ACCESS },
])("%j is accepted", (given) => {
  expect(resolveSettings(given)).toMatchObject(given);
});

test("a port that Kubernetes set to a Service's address is ignored, and a number is not", () => {
  onTestFinished(vi.unstubAllEnvs);
  vi.stubEnv("SHOP_GRPC_PORT", "tcp://127.0.0.1:443");
  vi.stubEnv("SHOP_HTTP_PORT", "81");
  const flags = addFlags(new Command(), ALL_FLAGS, "shop").parse([], { from: "user" }).opts();
  expect(resolveSettings(flags)).toMatchObject({ grpcPort: 50051, httpPort: 81 });
});
