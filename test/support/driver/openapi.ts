/** Validates real responses against the server's own `/openapi.json`. */

import Ajv from "ajv/dist/2020.js";
import addFormats from "ajv-formats";
import { expect } from "vitest";

/** Closes every object that does not say otherwise, so that an undeclared member fails. */
function tighten(key, value) {
  if (key === "$ref") return `api${value}`;
  // The AEP tools cannot read a choice of types, so the document leaves out these three strings.
  if (value?.type === "number")
    return { anyOf: [value, { enum: ["NaN", "Infinity", "-Infinity"] }] };
  const isObjectSchema = value?.type === "object";
  // A message inside an operation also has "@type".
  const closed = { additionalProperties: false, patternProperties: { "^@type$": {} } };
  return isObjectSchema ? { ...closed, ...value } : value;
}

const QUICK_TO_COMPILE = { strict: false, inlineRefs: false, code: { optimize: false } };

/** By the text of a document, since its schemas are slow to compile. */
const checkers = new Map();

export async function responseChecker(httpUrl) {
  const served = await (await fetch(`${httpUrl}/openapi.json`)).text();
  const text = served.replaceAll(httpUrl, "");
  if (!checkers.has(text)) checkers.set(text, checkerOf(text));
  return checkers.get(text);
}

function checkerOf(text) {
  const { paths, components } = JSON.parse(text, tighten);
  // An unset field called `toString` is not the one that every object has.
  const options = { ...QUICK_TO_COMPILE, ownProperties: true };
  const ajv = addFormats(new Ajv(options)).addSchema({ components }, "api");
  const operations = Object.values(paths).flatMap(Object.values);

  return (name, { status, headers, json, text: body }) => {
    const { responses } = operations.find(({ operationId }) => operationId === name);
    const declared = status < 300 ? responses[status] : components.responses.problem;
    expect(declared, `${name} declares the status ${status}`).toBeDefined();
    if (!declared.content) return expect(body).toBe("");
    const type = headers["content-type"];
    expect(Object.keys(declared.content)).toContain(type);
    const validate = ajv.compile(declared.content[type].schema);
    validate(json);
    expect(validate.errors, `${name} answers as declared`).toBeNull();
  };
}
