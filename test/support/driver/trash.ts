/** The Trash service, for tests that share a server: each keeps to the trees that it grew. */

import { forced, kindAt } from "./kinds.js";
import { childOf } from "./trees.js";

/** A filter for a resource and all that is below it. */
export const under = (path) =>
  `(original_path == "${path}" || original_path.startsWith("${path}/"))`;

export const since = (time) => `delete_time >= timestamp("${time}")`;

export async function entries(api, filter, options = {}) {
  const rows = [];
  let page_token = "";
  do {
    const page = await api.call("ListTrash", { filter, page_token, ...options });
    rows.push(...page.results);
    page_token = page.next_page_token;
  } while (page_token !== "");
  return rows;
}

export const originalPaths = async (api, filter) =>
  (await entries(api, filter)).map(({ original_path }) => original_path);

/** `verb` is Restore, Extend or Erase. Returns the result once the operation is done. */
export async function sweep(api, verb, filter, options = {}) {
  const started = await api.call(`${verb}Trash`, { filter, ...options });
  const { response, error } = started.done ? started : await api.wait(started);
  if (error) throw new Error(error.detail);
  const { "@type": _, ...result } = response;
  return result;
}

/** Deletes a tree as a script without `force` does. Returns the paths in that order. */
export async function deleteLeavesUp(api, path) {
  const { child } = kindAt(path);
  const children = child ? await api.listAll(`${path}/${child.collection}`) : [];
  const below = await Promise.all(children.map((one) => deleteLeavesUp(api, one.path)));
  await api.delete(path);
  return [...below.flat(), path];
}

/** Creates a resource and one descendant at each level. Returns their paths from the top down. */
export async function growLine(api, path) {
  await api.create(path);
  return [path, ...(kindAt(path).child ? await growLine(api, childOf(path)) : [])];
}

export const deleteTree = (api, path) => api.delete(path, forced(kindAt(path)));

/** A time after every deletion so far, and no later than any that is yet to come. */
export async function timeNow(api) {
  const read = async () => (await api.call("DescribeTrash")).read_time;
  for (const first = await read(); ; ) {
    const later = await read();
    if (later !== first) return later;
  }
}
