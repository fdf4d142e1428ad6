/** The resources of both APIs, written out so that no expectation comes from the server's model. */

import { bookstore, projects } from "../server.js";

/** `text` is a string field that tests write to, and `second` holds a value for another field. */
function kind(name, collection, has, { parent, api = parent?.api ?? bookstore, ...rest }) {
  const field = name.replace(/\B[A-Z]/g, "_$&").toLowerCase();
  const made = { name, collection, field, has: has.split(" "), parent, api, ...rest };
  if (parent) parent.child = made;
  return made;
}

export const PUBLISHER = kind("Publisher", "publishers", "update apply delete revisions", {
  text: "description",
});
export const BOOK = kind("Book", "books", "update apply delete revisions", {
  parent: PUBLISHER,
  text: "title",
  second: { price: 12 },
});
export const EDITION = kind("BookEdition", "editions", "delete required", {
  parent: BOOK,
  text: "display_name",
});
export const STORE = kind("Store", "stores", "update delete revisions required", {
  text: "name",
  second: { description: "On the corner" },
});
export const ITEM = kind("Item", "items", "update delete revisions required", {
  parent: STORE,
  text: "condition",
  second: { price: 2.5 },
});
export const ISBN = kind("Isbn", "isbns", "", {});
export const PROJECT = kind("Project", "projects", "update apply delete required", {
  api: projects,
  text: "display_name",
  second: { budget: "7" },
});
export const TASK = kind("Task", "tasks", "update apply delete revisions required", {
  parent: PROJECT,
  text: "title",
  second: { done: true },
});

export const ALL = [PUBLISHER, BOOK, EDITION, STORE, ITEM, ISBN, PROJECT, TASK];

/** The kinds with every one of these features or properties, such as "apply" and "child". */
export const having = (...traits) =>
  ALL.filter((one) => traits.every((trait) => one.has.includes(trait) || one[trait]));

export const DELETABLE = having("delete");

export const sample = ({ text }, value = "first") => (text ? { [text]: value } : {});

/** Delete and Purge take `force` only where there can be children. */
export const forced = ({ child }) => (child ? { force: true } : {});

/** The kind at a live, deleted or revision path. */
export function kindAt(path) {
  const names = path.split("/").filter((name, index) => index % 2 === 0 && name !== "revisions");
  return ALL.find(({ collection }) => collection === names.at(-1).replace("deleted-", ""));
}

export function messageAt(path) {
  const { name } = kindAt(path);
  const collection = path.split("/").at(-2);
  if (collection === "revisions") return `${name}Revision`;
  return collection.startsWith("deleted-") ? `Deleted${name}` : name;
}
