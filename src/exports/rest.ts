/** `aep-bookstore/rest`: a typed fetch client for browsers and Node. It imports no server code. */

import createClient, { type Client, type ClientOptions } from "openapi-fetch";
import type { components, paths } from "../../gen/openapi.js";

export type { paths };
export type Schemas = components["schemas"];
export type RestClient = Client<paths>;

export const createRestClient = (
  baseUrl: string,
  options?: Omit<ClientOptions, "baseUrl">,
): RestClient => createClient<paths>({ ...options, baseUrl });
