/** Calls over REST that set a scene, and look at what a test has done to it. */

export function sceneOn({ httpUrl }, { headers } = {}) {
  async function send(method, path, body) {
    const options = { method, headers, body: JSON.stringify(body) };
    const response = await fetch(`${httpUrl}/${path}`, options);
    if (!response.ok) throw new Error(await response.text());
    return response.status === 204 ? undefined : response.json();
  }
  const get = (path) => send("GET", path);
  const create = (path, body = {}) => send("POST", path.replace(/\/([^/]*)$/, "?id=$1"), body);
  const update = (path, body) => send("PATCH", path, body);
  const remove = (path) => send("DELETE", path);

  /** Creates these from the first on, and deletes them from the last on. */
  async function lose(...paths) {
    for (const path of paths) await create(path);
    for (const path of paths.toReversed()) await remove(path);
  }

  async function loseWith(path, body) {
    await create(path, body);
    await remove(path);
  }

  /** The original paths in the trash, or those that start with `prefix`, sorted. */
  async function trashed(prefix = "") {
    const filter = prefix && encodeURIComponent(`original_path.startsWith("${prefix}")`);
    const { results } = await get(`trash?filter=${filter}`);
    return results.map(({ original_path }) => original_path).sort();
  }

  return { get, create, update, remove, lose, loseWith, trashed };
}
