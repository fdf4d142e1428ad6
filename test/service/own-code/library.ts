/** An API whose hooks and methods each test writes for itself. */

import { afterAll, expect } from "vitest";
import { ApiError } from "../../../src/exports/engine.js";
import { checkDatabase } from "../../../src/store/schema/check.js";
import { describeApi } from "../../support/driver/messages.js";
import { newId } from "../../support/driver/paths.js";
import { openProto, resource } from "../../support/protos.js";
import { rawCalls } from "../../support/raw-calls.js";
import { startTestServer } from "../../support/server.js";

const route = (verb, path) => `option (google.api.http) = {${verb}: "${path}"`;
const post = (path) => `{ ${route("post", path)} body: "*"}; }`;

const SHELF = `
  string theme = 1 [(undelete.v1.unique) = true, (undelete.v1.indexed) = true];
  int32 balance = 2;`;

const BOOK = `
  option (undelete.v1.revisions) = true;
  string slug = 1 [(undelete.v1.unique) = true];
  int32 pages = 2 [(buf.validate.field).int32.gte = 0, (undelete.v1.indexed) = true];
  string creator = 3 [(google.api.field_behavior) = OUTPUT_ONLY];
  string secret = 4 [(google.api.field_behavior) = INPUT_ONLY];
  repeated string tags = 5;
  uint64 serial = 6 [(undelete.v1.unique) = true, (undelete.v1.indexed) = true];
  string uid = 7 [(google.api.field_behavior) = OUTPUT_ONLY];`;

const PROTO = [
  resource("Shelf", "shelves/{shelf}", SHELF, {
    methods: `
      rpc Write(Job) returns (Result) ${post("/jobs:write")}
      rpc Read(Job) returns (Result) { ${route("get", "/jobs:read")}}; }`,
  }),
  resource("Book", "shelves/{shelf}/books/{book}", BOOK, {
    methods: `
      rpc PurgeBook(DeleteBookRequest) returns (google.protobuf.Empty)
        ${post("/{path=shelves/*/books/*}:purge")}
      rpc MoveBook(MoveBookRequest) returns (Book) ${post("/{path=shelves/*/books/*}:move")}
      rpc TouchBook(MoveBookRequest) returns (Book) ${post("/{path=shelves/*/books/*}:touch")}`,
  }),
  resource("Note", "shelves/{shelf}/books/{book}/notes/{note}", "string text = 1;"),
  `message MoveBookRequest { string path = 1; string target = 2; }
  message Job { string name = 1; bool validate_only = 2; repeated string words = 3; }
  message Result { int64 count = 1; repeated Book books = 2; string text = 3; }`,
].join("\n");

let compiled: unknown;
export const compiledLibrary = () => (compiled ??= openProto(PROTO).then(({ source }) => source));

export const refusal = (reason = "NOT_TODAY") =>
  new ApiError({ code: "FAILED_PRECONDITION", reason, detail: "The rule says no." });

/** `code` takes the place of what tests can plug in. */
export async function startLibrary(options = {}, code = {}, whenDone = afterAll) {
  const hooks = new Map();
  const jobs = new Map();
  const rule = {
    beforeWrite: (write) => hooks.get((write.before ?? write.after).path.split("/")[1])?.(write),
  };
  const runJob = (call) => jobs.get(call.request.name ?? call.request.target)(call);
  const definition = {
    ...(await compiledLibrary()),
    rules: { shelf: rule, book: rule, note: rule },
    customMethods: {
      Write: { scope: "write", run: runJob },
      Read: { scope: "read", run: runJob },
      MoveBook: { resource: "book", scope: "write", run: ({ moveTo }) => moveTo("target") },
      TouchBook: { resource: "book", scope: "write", run: runJob },
    },
    ...code,
  };
  const server = await startTestServer(options, definition);
  const calls = rawCalls(server, { api: describeApi(definition) });
  whenDone(async () => {
    calls.close();
    const { resources } = describeApi(definition);
    const findings = await checkDatabase(server.mongodbUri, "", resources).finally(server.stop);
    expect(findings).toEqual([]);
  });

  function register(run) {
    const name = newId();
    jobs.set(name, run);
    return name;
  }

  function over(transport, caller = {}) {
    const tries = (name, request, more = {}) =>
      calls[transport](name, request, { ...more, headers: { ...caller.headers, ...more.headers } });
    async function call(name, request, more) {
      const { code, body } = await tries(name, request, more);
      expect(code, `${name}: ${body.detail}`).toBe("OK");
      return body;
    }
    return {
      tries,
      call,
      /** The hook is that of everything on the shelf, from after its creation. */
      async newShelf(hook) {
        const id = newId();
        const { path } = await call("CreateShelf", { id });
        hooks.set(id, hook);
        return path;
      },
      addBook: (parent, id, book = {}) => call("CreateBook", { parent, id, book }),
      books: async (parent) => (await call("ListBooks", { parent })).results,
      write: (run, request, more) => tries("Write", { name: register(run), ...request }, more),
      read: (run, more) => tries("Read", { name: register(run) }, more),
      touch: (path, run) => tries("TouchBook", { path, target: register(run) }),
      /** Gives the operation once it is done. */
      async sweep(name, request) {
        const started = await call(name, request);
        return started.done ? started : call("WaitOperation", { path: started.path });
      },
    };
  }
  const setHook = (path, hook) => hooks.set(path.split("/")[1], hook);
  return { ...server, definition, over, setHook, register };
}

export const under = (path) => `original_path.startsWith("${path}/")`;
