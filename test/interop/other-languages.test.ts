/** The manual's recipes for Python and Go, as they are written there. */

import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { codeBlocks } from "../support/docs.js";
import { servedForFile } from "../support/served.js";
import { BUILD_TIMEOUT_MS, goWorkspace } from "./go-tools.js";

const PAGE = "docs/build/other-languages.md";
const [setUp, pythonRecipe, goRecipe] = codeBlocks(PAGE, "sh");

const workspace = await goWorkspace();
const { grpcAddress } = await servedForFile();
const variables = { BOOKSTORE: process.cwd(), PYTHONPATH: join(workspace.folder, "python") };
const shell = async (...lines: string[]) =>
  (await workspace.shell(lines.join("\n"), variables)).stdout;

beforeAll(async () => {
  const packages = "grpcio-tools==1.85.1 googleapis-common-protos==1.76.0";
  await shell(`python3 -m pip install --quiet --target python ${packages}`);
}, BUILD_TIMEOUT_MS);

test("Python stubs delete and undelete", async () => {
  const program = codeBlocks(PAGE, "python")[0].replace("localhost:50051", grpcAddress);
  const printed = await shell(setUp, pythonRecipe, "python3 - <<'END'", program, "END");
  expect(printed).toBe("publishers/boa\n");
});

test("Go stubs compile, and delete and undelete", { timeout: BUILD_TIMEOUT_MS }, async () => {
  await workspace.build(
    "google.golang.org/protobuf/cmd/protoc-gen-go",
    "google.golang.org/grpc/cmd/protoc-gen-go-grpc",
  );
  // Python's package holds a whole protoc, so the machine needs no other.
  await shell('protoc() { python3 -m grpc_tools.protoc "$@"; }', setUp, goRecipe);
  const printed = await shell("go build ./gen/...", `go run ./client ${grpcAddress}`);
  expect(printed).toBe("publishers/gopher\n");
});
