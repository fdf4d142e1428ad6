/** The OpenAPI 3.1 document of an API, derived from its protos and their comments. */

import type { Api } from "../../model/api.js";
import { collectionsOf } from "../../model/resources.js";
import { operationOf, PROBLEM_RESPONSE, SHARED_PARAMETERS, templateOf } from "./operations.js";
import { type Json, Schemas } from "./schemas.js";

export function openApiDocument(api: Api, serverUrl: string, authenticates: boolean): Json {
  const [, packageName = "", title] = /^(?:(.*)\.)?(\w+)$/.exec(api.serviceName) ?? [];
  const collections = api.resources.flatMap(collectionsOf);
  const schemas = new Schemas(api.resources, packageName);
  const paths: Record<string, Json> = {};
  const tags = new Map<string, string>();
  for (const method of api.methods) {
    // Additional bindings are other spellings of the first, and work without being listed.
    const [route] = method.routes;
    if (!route) continue;
    const template = templateOf({ method, route }, collections);
    const names = route.segments.filter((segment) => segment !== "*");
    const collection = collections.find(({ segments }) => segments.join() === names.join());
    const tag = collection?.plural ?? names.at(-1) ?? "";
    if (!tags.has(tag)) tags.set(tag, (collection?.type ?? method.response).comment);
    const operation = operationOf({ method, route }, template, tag, schemas);
    paths[template] = { ...paths[template], [route.httpMethod.toLowerCase()]: operation };
  }
  const parameters = Object.entries(SHARED_PARAMETERS).map(([name, description]) => [
    name,
    { name, in: "header", description, schema: { type: "string" } },
  ]);
  return {
    openapi: "3.1.0",
    info: { title, description: api.comment, version: packageName.split(".").at(-1) },
    servers: [{ url: serverUrl }],
    security: authenticates ? [{ bearer: [] }] : undefined,
    tags: [...tags].map(([name, description]) => ({ name, description })),
    paths,
    components: {
      schemas: schemas.all,
      parameters: Object.fromEntries(parameters),
      responses: { problem: PROBLEM_RESPONSE },
      securitySchemes: authenticates
        ? { bearer: { type: "http", scheme: "bearer", bearerFormat: "JWT" } }
        : undefined,
    },
  };
}
