import { Validator } from "@seriousme/openapi-schema-validator";
import Ajv from "ajv/dist/2020.js";
import { beforeAll, describe, expect, test } from "vitest";
import { bookstore, projects } from "../../support/server.js";
import { serveHttp } from "./http.js";

describe.each([
  { definition: bookstore, parent: "publisher", child: "book" },
  { definition: projects, parent: "project", child: "task" },
])("the OpenAPI document of $definition.service.name", ({ definition, parent, child }) => {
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
    const names = Object.values(definition.service.methods).map(({ name }) => name);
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
      type: `${definition.service.name.toLowerCase()}.example.com/${child}`,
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
      const arrays = Object.values(resolve(answerOf(list)).properties).filter((one) => one.items);
      expect(new Set(arrays.map(({ items }) => items.$ref))).toEqual(new Set([answerOf(get).$ref]));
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

  test("the schema of a merge patch allows null, and requires nothing", () => {
    const [{ requestBody }] = operations(new RegExp(`^Update${child}$`, "i"));
    const { schema } = requestBody.content["application/merge-patch+json"];
    const { components } = document;
    const allows = new Ajv({ strict: false, logger: false }).compile({ ...schema, components });
    const patches = [{}, { title: null }, { title: 1 }];
    expect(patches.map((patch) => allows(patch))).toEqual([true, true, false]);
  });
});
