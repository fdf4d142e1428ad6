/** The OpenAPI 3.1 document of an API, derived from its protos and their comments. */

import type { Api } from "../../model/api.js";
import { collectionsOf } from "../../model/resources.js";
import { Examples } from "./examples.js";
import { operationOf, templateOf } from "./operations.js";
import { SHARED_PARAMETERS } from "./parameters.js";
import { PROBLEM_RESPONSE } from "./responses.js";
import { type Json, Schemas } from "./schemas.js";

/** An example that needs a time in the future counts from `now`. */
export function openApiDocument(
  api: Api,
  serverUrl: string,
  authenticates: boolean,
  now = new Date(),
): Json {
  const [, packageName = "", title] = /^(?:(.*)\.)?(\w+)$/.exec(api.serviceName) ?? [];
  const collections = api.resources.flatMap(collectionsOf);
  const schemas = new Schemas(api.resources, packageName);
  const sources = { schemas, examples: new Examples(collections, now), registry: api.registry };
  const operationIds = new Set<string>();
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
    // Two services may have a method of one name. The AEP tools want the verb to come first.
    const owner = operationIds.has(method.name) ? `In${method.descriptor.parent.name}` : "";
    const operationId = method.name + owner;
    operationIds.add(operationId);
    const operation = {
      operationId,
      tags: [tag],
      ...operationOf({ method, route }, template, sources),
    };
    paths[template] = { ...paths[template], [route.httpMethod.toLowerCase()]: operation };
  }
  return {
    openapi: "3.1.0",
    info: { title, description: api.comment, version: packageName.split(".").at(-1) },
    servers: [{ url: serverUrl }],
    security: authenticates ? [{ bearer: [] }] : undefined,
    tags: [...tags].map(([name, description]) => ({ name, description })),
    paths,
    components: {
      schemas: schemas.all,
      parameters: SHARED_PARAMETERS,
      responses: { problem: PROBLEM_RESPONSE },
      securitySchemes: authenticates
        ? { bearer: { type: "http", scheme: "bearer", bearerFormat: "JWT" } }
        : undefined,
    },
  };
}
