/** Every declared method is served, and clients that others generate can call them. */

import { createRequire } from "node:module";
import { dirname } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { credentials, loadPackageDefinition, status } from "@grpc/grpc-js";
import { loadSync } from "@grpc/proto-loader";
import { expect } from "vitest";
import {
  BookstoreClient,
  BookstoreDefinition,
} from "../../../gen/example/bookstore/v1/bookstore.js";
import {
  Book,
  connectBookstore,
  connectTrash,
  paginate,
  RestoreTrashResult,
} from "../../../src/exports/client.js";
import { BOOK, PROJECT, PUBLISHER } from "../../support/driver/kinds.js";
import { describeApi } from "../../support/driver/messages.js";
import { newId, parentOf, pathsOf, trashPath } from "../../support/driver/paths.js";
import { outcome } from "../../support/driver/refusal.js";
import { under } from "../../support/driver/trash.js";
import { useRules } from "./rules.js";

const rule = useRules();

const grpcRule = (name, check) => rule(name, [PUBLISHER], check, ["gRPC"]);

rule("no method is unimplemented", [PUBLISHER, PROJECT], async (api, kind) => {
  // The example API is served without its code here, and has tests of its own.
  const ownCode = ["CountTasks", "TransferCost"];
  const methods = describeApi(kind.api).methods.filter(
    ({ service, name }) => /^example/.test(service) && !ownCode.includes(name),
  );
  expect(methods.length).toBeGreaterThan(25);
  for (const { name, routes } of methods) {
    const [{ variable, segments, body }] = routes;
    const target = segments.slice(0, variable?.length).join("/").replaceAll("*", newId());
    const request = {
      ...(variable && { [variable.field.name]: target }),
      ...(body?.name && { [body.name]: {} }),
    };
    expect(["OK", "INVALID", "NOT_FOUND"], name).toContain(await outcome(api.call(name, request)));
  }
});

/** `complete` makes a whole request of the fields that matter. */
async function roundTrip(Client, { server }, complete) {
  const client = new Client(server.grpcAddress, credentials.createInsecure());
  const call = (name, request) => promisify(client[name]).call(client, complete(name, request));
  try {
    const publisher = { description: "Acme" };
    const created = await call("createPublisher", { id: newId(), publisher });
    const { path } = created;
    expect(created).toMatchObject(publisher);
    await call("deletePublisher", { path });
    await expect(call("getPublisher", { path })).rejects.toMatchObject({ code: status.NOT_FOUND });
    const { expireTime } = await call("getDeletedPublisher", { path: trashPath(path) });
    expect(expireTime).toMatch(/^\d{4}-\d\d-\d\dT[\d:.]+Z$/);
    const restored = await call("undeleteDeletedPublisher", { path: trashPath(path) });
    expect(restored.publisher).toEqual(created);
  } finally {
    client.close();
  }
}

grpcRule("the generated ts-proto client deletes and undeletes", (api) =>
  roundTrip(BookstoreClient, api, (name, request) =>
    BookstoreDefinition.methods[name].requestType.fromPartial(request),
  ),
);

grpcRule("a client that loads the proto files deletes and undeletes", (api) => {
  const includeDirs = [
    fileURLToPath(new URL("../../../proto", import.meta.url)),
    dirname(createRequire(import.meta.url).resolve("google-proto-files/package.json")),
  ];
  const loaded = loadSync("example/bookstore/v1/bookstore.proto", { includeDirs });
  const { Bookstore } = loadPackageDefinition(loaded).example.bookstore.v1;
  return roundTrip(Bookstore, api, (_, request) => request);
});

grpcRule("the packaged client goes through pages, and skips only once", async (api) => {
  const books = await api.addMany(await api.freshPath(BOOK, { alone: true }), 6);
  const client = connectBookstore(api.server.grpcAddress);
  const request = { parent: parentOf(books[0].path), maxPageSize: 2, skip: 1 };
  const seen = [];
  for await (const { path } of paginate(client.listBooks, request)) seen.push(path);
  client.close();
  expect(seen).toEqual(pathsOf(books).slice(1));
});

grpcRule("the packaged client of the Trash service pages, and restores", async (api) => {
  const books = await api.addMany(await api.freshPath(BOOK, { alone: true }), 3);
  for (const { path } of books) await api.delete(path);
  const client = connectTrash(api.server.grpcAddress);
  const filter = under(parentOf(books[0].path));
  const seen = [];
  for await (const { resource } of paginate(client.listTrash, { filter, maxPageSize: 2 })) {
    seen.push(Book.decode(resource.value).path);
  }
  const { response } = await client.restoreTrash({ filter });
  client.close();
  expect(seen.sort()).toEqual(pathsOf(books).sort());
  expect(RestoreTrashResult.decode(response.value).restoredCount).toBe(3);
});
