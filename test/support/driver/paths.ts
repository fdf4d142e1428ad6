/** Resource paths, taken apart and put together as a client would. */

import { randomUUID } from "node:crypto";

export const newId = () => `t${randomUUID().slice(-12)}`;

export const idOf = (path) => path.split("/").at(-1);
export const collectionOf = (path) => path.split("/").slice(0, -1).join("/");
export const parentOf = (path) => collectionOf(collectionOf(path));
export const withId = (path, id) => `${collectionOf(path)}/${id}`;

/** The path of the newest deletion or, with its ID, of a particular one. */
export const trashPath = (path, deletionId) =>
  path.replace(/[^/]+\/[^/]+$/, "deleted-$&") + (deletionId ? `.${deletionId}` : "");

export const trashOf = (path) => collectionOf(trashPath(path));
export const pathsOf = (resources) => resources.map(({ path }) => path);

/** The same collection with `-` for the ID of every ancestor. */
export const acrossParents = (collection) => collection.replace(/([^/]+)\/[^/]+\//g, "$1/-/");
