/** A server whose tokens are confined to publishers, and an operator who sets the scene. */

import { join } from "node:path";
import { expect } from "vitest";
import { folderForFile, writeFiles } from "../../support/folders.js";
import { newIssuer, tenantsOf } from "../../support/issuer.js";

export const issuer = await newIssuer();
export const tenants = tenantsOf(issuer);
export const operator = await tenants.operator();

/** Files share this module, and each removes its own folders. */
export function settingsForFile() {
  const jwks = join(writeFiles(folderForFile(), { "jwks.json": issuer.keySet }), "jwks.json");
  return { ...issuer.settings, jwks, tenant: "publishers/{org}" };
}

/** Gives the body of an answer that must be OK. */
export const sure = (call, caller) => async (name, request) => {
  const { code, body } = await call(name, request, caller);
  expect(code, `${name}: ${body.detail}`).toBe("OK");
  return body;
};

/** A live book `emma` with a live and a deleted edition, and a deleted book `gone` like it. */
export async function growPublisher(server, id, title = "plain") {
  const call = sure(server.grpc, operator);
  const { path } = await call("CreatePublisher", { id, publisher: { description: title } });
  await Promise.all(
    ["emma", "gone"].map(async (book) => {
      const parent = (await call("CreateBook", { parent: path, id: book, book: { title } })).path;
      for (const edition of ["first", "binned"]) {
        const book_edition = { display_name: title };
        await call("CreateBookEdition", { parent, id: edition, book_edition });
      }
      await call("DeleteBookEdition", { path: `${parent}/editions/binned` });
    }),
  );
  await call("DeleteBook", { path: `${path}/books/gone`, force: true });
  return path;
}

export const pathsOf = ({ results }, field = "path") => results.map((one) => one[field]).sort();
