import { Validator } from "@seriousme/openapi-schema-validator";
import Ajv from "ajv/dist/2020.js";
import { beforeAll, describe, expect, test } from "vitest";
import { loadApi } from "../../../src/model/api.js";
import { openApiDocument } from "../../../src/rest/openapi/document.js";
import { describeApi } from "../../support/driver/messages.js";
import { serveHttp } from "../../support/http.js";
import { bookstore, projects } from "../../support/server.js";

describe.each([
  { name: "bookstore", definition: bookstore, parent: "publisher", child: "book" },
  { name: "projects", definition: projects, parent: "project", child: "task" },
])("the OpenAPI document of $name", ({ name: apiName, definition, parent, child }) => {
  const http = serveHttp({}, definition);
  let document = JSON.parse("{}");
  beforeAll(async () => {
    document = await http.ok("GET", "/openapi.json");
  });

  const resolve = (node) =>
    node?.$ref?.split("/").reduce((at, key) => (key === "#" ? at : at?.[key]), document);
  const answerOf = (operation) => operation.responses[200].content["application/json"].schema;
  const operations = (idPattern = /./) =>
    Object.entries(document.paths)
      .flatMap(([path, item]) =>
        Object.entries(item).map(([verb, operation]) => ({ path, verb, ...operation })),
      )
      .filter(({ operationId }) => idPattern.test(operationId));

  test("is valid OpenAPI 3.1, with local references that resolve", async () => {
    const validator = new Validator();
    expect(await validator.validate(structuredClone(document))).toEqual({ valid: true });
    expect(validator.version).toBe("3.1");
    for (const [, $ref] of JSON.stringify(document).matchAll(/"\$ref":"(.*?)"/g))
      expect($ref.startsWith("#/") && resolve({ $ref }), $ref).toBeTruthy();
  });

  test("describes every method once, with the proto's comments and no linter notes", () => {
    const names = describeApi(definition).methods.flatMap(({ name, routes }) =>
      routes[0] ? [name] : [],
    );
    const described = operations().filter(({ description }) => description);
    expect(described.map(({ operationId }) => operationId).sort()).toEqual(names.sort());
    expect(JSON.stringify(document)).not.toContain("api-linter");
  });

  test("names the address that reached the server", async () => {
    expect(document.servers).toEqual([{ url: http.server.httpUrl }]);
    const proxied = { host: "localhost:8443", "x-forwarded-proto": "https" };
    const { servers } = await http.ok("GET", "/openapi.json", undefined, proxied);
    expect(servers).toEqual([{ url: "https://localhost:8443" }]);
  });

  test("annotates resources, and marks output-only fields", () => {
    const { properties, "x-aep-resource": resource } = document.components.schemas[child];
    expect(resource).toEqual({
      singular: child,
      plural: `${child}s`,
      patterns: [`${parent}s/{${parent}_id}/${child}s/{${child}_id}`],
      parents: [parent],
      type: `${apiName}.example.com/${child}`,
    });
    for (const name of ["path", "uid", "create_time", "update_time", "etag"])
      expect(properties[name].readOnly, name).toBe(true);
    expect(properties.title.readOnly).toBeUndefined();
  });

  test("whatever has a Get is a resource, named by a singular that the AEP tools accept", () => {
    for (const get of operations(/^Get/)) {
      const name = answerOf(get).$ref.split("/").at(-1);
      expect(name).toMatch(/^[a-z][a-z-]*[a-z]$/);
      const resource = { singular: name, patterns: [get.path.slice(1)] };
      expect(resolve(answerOf(get))["x-aep-resource"]).toMatchObject(resource);
    }
  });

  test("every array in a list response holds the listed resource", () => {
    for (const list of operations(/^List/)) {
      const get = operations(/^Get/).find(({ path }) => path.replace(/\/[^/]+$/, "") === list.path);
      const listed = get ? answerOf(get).$ref : "#/components/schemas/trash-content";
      const arrays = Object.values(resolve(answerOf(list)).properties).filter((one) => one.items);
      expect(new Set(arrays.map(({ items }) => items.$ref))).toEqual(new Set([listed]));
    }
  });

  test("Create lists id, Update answers JSON, and custom POSTs have a body and a 200", () => {
    for (const { parameters } of operations(/^Create/))
      expect(parameters).toContainEqual(expect.objectContaining({ name: "id", in: "query" }));
    for (const update of operations(/^Update/))
      expect(resolve(answerOf(update))).toHaveProperty("x-aep-resource");
    for (const custom of operations().filter((one) => one.verb === "post" && /:/.test(one.path))) {
      expect(custom.requestBody.content["application/json"].schema).toBeDefined();
      expect(answerOf(custom)).toBeDefined();
    }
  });

  test("an explorer's ready-made body overwrites no field and forces nothing", () => {
    for (const { requestBody } of operations(/^(Update|Undelete|Purge)/)) {
      for (const { example } of Object.values(requestBody.content)) expect(example).toEqual({});
      expect(requestBody.description).toMatch(/^- `\w+`: \w/m);
    }
  });

  const allows = (schema, value) =>
    new Ajv({ strict: false, logger: false }).validate(
      { ...schema, components: document.components },
      value,
    );
  const named = (verb: string) => operations(new RegExp(`^${verb}${child}s?$`, "i"))[0];

  test("the schema of a merge patch is the resource's, allows null, and requires nothing", () => {
    const { schema } = named("Update").requestBody.content["application/merge-patch+json"];
    expect(resolve(schema)["x-aep-resource"].singular).toBe(child);
    const patches = [{}, { title: null }, { title: 1 }];
    expect(patches.map((patch) => allows(schema, patch))).toEqual([true, true, false]);
  });

  test.each([
    ["Create", "id", ["", "a-1"], ["A", "a-"]],
    ["Get", `${parent}_id`, ["a"], ["-", "a.b"]],
    ["List", `${parent}_id`, ["a", "-"], ["a b"]],
    ["GetDeleted", `deleted_${child}_id`, ["a", "a.1f"], ["a.", "-"]],
    ["List", "max_page_size", [0, 5000], [-1]],
    ["List", "skip", [0], [-1]],
  ])("%s says what its %s may be", (verb, name, good, bad) => {
    const { schema } = named(verb).parameters.find((one) => one.name === name);
    expect([...good, ...bad].filter((value) => allows(schema, value))).toEqual(good);
  });

  test("an operation's result has the type that its method declares", () => {
    const schema = answerOf(named("BulkUndeleteDeleted"));
    const results = [{ restored_count: 1 }, { restored_count: "1" }, { "@type": "other" }];
    expect(results.map((response) => allows(schema, { response }))).toEqual([true, false, false]);
  });

  test("the example of every custom method is a valid request", async () => {
    const posts = operations().filter(({ verb, path }) => verb === "post" && /:/.test(path));
    for (const { path, requestBody } of posts) {
      const { schema, example } = requestBody.content["application/json"];
      expect(allows(schema, example), path).toBe(true);
      const { status, text } = await http.send("POST", path.replace(/\{\w+\}/g, "1"), example);
      // The example API is served without its code here.
      const isUnserved = path.endsWith(":transfer-cost");
      expect(isUnserved ? [501] : [200, 404], `${path}: ${text}`).toContain(status);
    }
  });
});

test("operation IDs stay unique where two services route a method of one name", () => {
  const api = loadApi(bookstore);
  const [own, trash] = api.methods.filter(({ name }) => name === "ListOperations");
  const elsewhere = { ...trash, routes: [{ ...own.routes[0], segments: ["jobs"] }] };
  const { paths } = openApiDocument({ ...api, methods: [own, elsewhere] }, "", false);
  const ids = Object.values(paths).map(({ get }) => get.operationId);
  expect(ids).toEqual(["ListOperations", "ListOperationsInTrash"]);
});
