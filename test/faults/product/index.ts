/** Prepares what `server.ts` serves. */

import { cpSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { openApi } from "../../../src/protos/open.js";
import { folderForTest, writeFiles } from "../../support/folders.js";
import { protoFile, resource } from "../../support/protos.js";

const ACCOUNTS = resource(
  "Account",
  "accounts/{account}",
  "string handle = 1 [(undelete.v1.unique) = true]; int32 balance = 2;",
  {
    methods: `rpc Transfer(TransferRequest) returns (google.protobuf.Empty) {
    option (google.api.http) = {post: "/accounts:transfer" body: "*"};
  }`,
  },
).concat("message TransferRequest { string source = 1; string target = 2; int32 amount = 3; }");

/** Give a mutant's script in place of the server's. */
export async function product(script = fileURLToPath(new URL("server.ts", import.meta.url))) {
  const folder = folderForTest();
  const protos = join(folder, "protos");
  cpSync("proto", protos, { recursive: true });
  const text = protoFile(ACCOUNTS)
    .replace("library.v1", "example.bookstore.v1")
    .replace("library.example.com", "bookstore.example.com");
  writeFiles(protos, { "example/bookstore/v1/with_accounts.proto": text });
  const env = { FAULT_PROTO: join(folder, "api.binpb"), FAULT_HEARD: join(folder, "heard") };
  writeFileSync(env.FAULT_PROTO, (await openApi({ proto: protos })).source.descriptors);
  writeFileSync(env.FAULT_HEARD, "");
  return { script, env };
}
