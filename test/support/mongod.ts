/** Which `mongod` the tests run. The variables are those that the server reads. */

import { mongodSources } from "../../src/embedded/index.js";

const wanted = process.env.BOOKSTORE_MONGOD_SOURCE || "auto";
const source = mongodSources.find((name) => name === wanted);
if (!source) throw new Error(`Set BOOKSTORE_MONGOD_SOURCE to one of ${mongodSources.join(", ")}.`);

/** Options for `findMongod` and `startEmbedded`. */
export const MONGOD = { source, mongod: process.env.BOOKSTORE_MONGOD, report() {} };
