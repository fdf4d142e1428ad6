/** Writes the types of the REST client, from the document that the server serves. */

import { writeFile } from "node:fs/promises";
import openapiTypes, { astToString } from "openapi-typescript";
import { bookstore } from "../src/bookstore/definition.js";
import { loadApi } from "../src/model/api.js";
import { openApiDocument } from "../src/rest/openapi/document.js";

const document = openApiDocument(loadApi(bookstore), "http://127.0.0.1:8080", false);
const types = astToString(await openapiTypes(JSON.stringify(document)));
await writeFile(
  "gen/openapi.ts",
  `// Generated from the OpenAPI document. DO NOT EDIT.\n\n${types}`,
);
