/** Writes the types of the REST client, from the document that the server serves. */

import { writeFile } from "node:fs/promises";
import openapiTypes, { astToString } from "openapi-typescript";
import { bookstore } from "../src/bookstore/definition.js";
import { loadApi } from "../src/model/api.js";
import { openApiDocument } from "../src/rest/openapi/document.js";

// A fixed time, so that the output does not change from one run to the next.
const now = new Date("2030-01-01");
const document = openApiDocument(loadApi(bookstore), "http://127.0.0.1:8080", false, now);

/**
 * Polling assigns what `:wait` gives to the variable that the starting call set, so to TypeScript
 * the two must be one type. The messages inside are still there by name.
 */
const withPlainOperations = (key: string, value: { allOf?: { $ref?: string }[] }) =>
  key === "schema" && value.allOf?.[0]?.$ref?.endsWith("/operation") ? value.allOf[0] : value;

const types = astToString(await openapiTypes(JSON.stringify(document, withPlainOperations)));
await writeFile(
  "gen/openapi.ts",
  `// Generated from the OpenAPI document. DO NOT EDIT.\n\n${types}`,
);
