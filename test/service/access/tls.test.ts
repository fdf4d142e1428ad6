import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { folderForFile } from "../../support/folders.js";
import { rawCalls, TRANSPORTS } from "../../support/raw-calls.js";
import { servedForFile, servedForTest } from "../../support/served.js";

const folder = folderForFile();

/** Self-signed, so that each is its own authority. */
function certify(name: string) {
  const tlsCert = join(folder, `${name}.crt`);
  const tlsKey = join(folder, `${name}.key`);
  const request = `req -x509 -newkey rsa:2048 -nodes -days 1 -subj /CN=${name}`.split(" ");
  const names = ["-addext", "subjectAltName=DNS:localhost,IP:127.0.0.1"];
  execFileSync("openssl", [...request, ...names, "-keyout", tlsKey, "-out", tlsCert], {
    stdio: "pipe",
  });
  return { tlsCert, tlsKey, pair: { cert: readFileSync(tlsCert), key: readFileSync(tlsKey) } };
}

const [own, friend, stranger] = ["server", "friend", "stranger"].map(certify);
const ca = own.pair.cert;
const identity = { tlsCert: own.tlsCert, tlsKey: own.tlsKey };
const plain = await servedForFile(identity);
const shared = { ...identity, mongodbUri: plain.mongodbUri };
const mutual = await servedForFile({ ...shared, tlsClientCa: friend.tlsCert });

/** For each port, whether a call gets through. */
function reaches({ grpcAddress, httpUrl }, tls) {
  const addresses = { grpcAddress, httpUrl: tls ? httpUrl : httpUrl.replace("https", "http") };
  // A server name in TLS cannot be an address.
  const channel = { "grpc.ssl_target_name_override": "localhost" };
  const calls = rawCalls(addresses, { tls, channel });
  onTestFinished(calls.close);
  const attempt = (transport) =>
    calls[transport]("ListStores").then(
      ({ code }) => code === "OK",
      () => false,
    );
  return Promise.all(TRANSPORTS.map(attempt));
}

test.each([
  ["TLS serves a client that trusts it", plain, { ca }, true],
  ["TLS serves no plain text", plain, undefined, false],
  ["mutual TLS serves a known certificate", mutual, { ca, ...friend.pair }, true],
  ["mutual TLS refuses a client with no certificate", mutual, { ca }, false],
  ["mutual TLS refuses an unknown certificate", mutual, { ca, ...stranger.pair }, false],
])("on both ports, %s", async (_, server, tls, served) => {
  expect(await reaches(server, tls)).toEqual([served, served]);
});

test.each([
  ["another certificate's key", { tlsKey: friend.tlsKey }],
  ["a key in place of the certificate", { tlsCert: own.tlsKey }],
  ["a key in place of the authority", { tlsClientCa: own.tlsKey }],
  ["a missing file", { tlsCert: join(folder, "missing") }],
])("%s stops the start with one line that quotes no key", async (_, wrong) => {
  await expect(servedForTest({ ...shared, ...wrong })).rejects.toThrow(/^--tls-(?!.*BEGIN).*$/);
});

test("a connection that never starts its handshake does not keep the server from stopping", async () => {
  const server = await servedForTest({ ...shared, shutdownGrace: "100ms" });
  const socket = connect(Number(new URL(server.httpUrl).port), "127.0.0.1").on("error", () => {});
  onTestFinished(() => socket.destroy());
  await once(socket, "connect");
  expect(await reaches(server, { ca })).toEqual([true, true]);
  await server.stopServer();
  expect(await reaches(server, { ca })).toEqual([false, false]);
}, 20_000);
