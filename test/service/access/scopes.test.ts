import { describe, expect, test } from "vitest";
import { newIssuer, SCOPES } from "../../support/issuer.js";
import { api, methodNamed, TRANSPORTS } from "../../support/raw-calls.js";
import { servedForFile, servedForTest } from "../../support/served.js";
import { bookstore } from "../../support/server.js";

const issuer = await newIssuer();
const server = await servedForFile(issuer.settings);

/** Which scopes let a method in, by its name. The first row that matches counts. */
const TABLE: [RegExp, string[]][] = [
  [/^(Get|List|Wait)Operations?$/, ["read", "write", "restore"]],
  [/^CancelOperation$/, ["write", "restore"]],
  [/Trash/, ["restore"]],
  [/^(Purge|DeleteDeleted)/, ["purge"]],
  [/^(Get|List|Undelete|BulkUndelete)Deleted/, ["restore"]],
  [/^Inspect/, ["read", "restore"]],
  [/^(Get|List)/, ["read"]],
  [/^(Create|Update|Apply|Delete|Rollback|Archive|Unarchive|Move)/, ["write"]],
];

/** These need several scopes at once. */
const NEEDS_ALL = {
  EraseTrash: ["restore", "purge"],
  ListChanges: ["read", "restore"],
  GetChange: ["read", "restore"],
  SummarizeChanges: ["read", "restore"],
  DescribeHistory: ["read", "restore"],
  UndoChanges: ["read", "write", "restore"],
};

const NAMES = [...new Set(api.methods.map(({ name }) => name))].filter(
  (name) => name !== "DescribeTrash" && !NEEDS_ALL[name],
);

/** It reaches the method's route, and names nothing that exists. */
function requestFor(name: string) {
  const [{ variable, segments }] = methodNamed(name).routes;
  if (!variable) return {};
  const path = segments.slice(0, variable.length).join("/").replaceAll("*", "absent");
  return { [variable.field.name]: path };
}

describe.each(TRANSPORTS)("%s", (transport) => {
  const call = server[transport];

  test.each(NAMES)("%s takes only its scopes", async (name) => {
    const request = requestFor(name);
    const allowed = TABLE.find(([pattern]) => pattern.test(name))?.[1];
    expect((await call(name, request)).code).toBe("UNAUTHENTICATED");
    const admitted = [];
    for (const scope of SCOPES) {
      const { code } = await call(name, request, await issuer.as("alice", [scope]));
      if (code === "PERMISSION_DENIED") continue;
      expect(["OK", "NOT_FOUND", "INVALID_ARGUMENT"]).toContain(code);
      admitted.push(scope);
    }
    expect(admitted).toEqual(allowed);
    const others = SCOPES.filter((scope) => !allowed.includes(scope));
    const refusal = await call(name, request, await issuer.as("alice", others));
    expect(refusal.code).toBe("PERMISSION_DENIED");
    expect(refusal.body.detail).toMatch(
      new RegExp(`^Permission bookstore.${allowed[0]} .*denied on .*or it might not exist`),
    );
  });

  const admits = async (name: string, scopes: string[]) =>
    (await call(name, requestFor(name), await issuer.as("alice", scopes))).code !==
    "PERMISSION_DENIED";

  test("DescribeTrash takes any scope", async () => {
    expect(await admits("DescribeTrash", [])).toBe(false);
    for (const scope of SCOPES) expect(await admits("DescribeTrash", [scope])).toBe(true);
  });

  test.each(Object.entries(NEEDS_ALL))("%s needs all of %j", async (name, needed) => {
    for (const scope of SCOPES) {
      const others = SCOPES.filter((other) => other !== scope);
      expect(await admits(name, others), scope).toBe(!needed.includes(scope));
    }
  });

  test("a method with no stated scope is refused to everyone", async () => {
    const { scope, ...MoveItem } = bookstore.customMethods.MoveItem;
    const customMethods = { ...bookstore.customMethods, MoveItem };
    const settings = { ...issuer.settings, mongodbUri: server.mongodbUri };
    const other = await servedForTest(settings, { ...bookstore, customMethods });
    const answer = await other[transport]("MoveItem", requestFor("MoveItem"), await issuer.as("a"));
    expect(answer.code).toBe("PERMISSION_DENIED");
  });

  test("permission is checked before the path, the preconditions and the size", async () => {
    const { headers } = await issuer.as("alice", ["read"]);
    const attempts = [
      [{ path: "publishers/NOT_AN_ID" }, {}],
      [{ path: "publishers/a" }, { "if-unmodified-since": "today" }],
      [{ path: "publishers/a", publisher: { description: "x".repeat(2 ** 21) } }, {}],
    ];
    for (const [request, extra] of attempts) {
      const stranger = await call("UpdatePublisher", request, { headers: extra });
      const reader = await call("UpdatePublisher", request, { headers: { ...headers, ...extra } });
      expect([stranger.code, reader.code]).toEqual(["UNAUTHENTICATED", "PERMISSION_DENIED"]);
    }
  });
});

test("permission is checked before the request is parsed", async () => {
  const reader = await issuer.as("alice", ["read"]);
  const answers = [
    await server.sendBytes("CreatePublisher", Buffer.from([0xff]), reader),
    await server.send("/publishers?nonsense=1", { method: "POST", body: "{", ...reader }),
  ];
  expect(answers.map(({ code }) => code)).toEqual(["PERMISSION_DENIED", "PERMISSION_DENIED"]);
});

test.each(["/healthz", "/readyz", "/metrics", "/openapi.json", "/docs"])(
  "%s needs no token",
  async (path) => expect((await server.send(path)).status).toBe(200),
);
