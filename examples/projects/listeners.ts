/** What lives outside the database. A change may be heard twice, so each step can be repeated. */

import { mkdir, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import type { HeardChange, Listener } from "aep-bookstore/engine";

const isTask = ({ resourceType }: HeardChange): boolean => resourceType.endsWith("/task");

/** A file for each task, named by its `uid`. It stays for as long as the task can come back. */
export const keepFiles =
  (folder: string): Listener =>
  async (change) => {
    if (!isTask(change)) return;
    const file = join(folder, change.uid);
    if (change.kind === "ERASE") await rm(file, { force: true });
    if (change.kind !== "CREATE") return;
    await mkdir(folder, { recursive: true });
    await writeFile(file, "", { flag: "a" });
  };

/** Stands in for a search service. It starts empty, and suits a single instance. */
export class TitleIndex {
  private readonly tasks = new Map<string, { path: string; title: string; project: string }>();
  /** What goes or returns with its project has no change of its own. */
  private readonly hidden = new Set<string>();
  private readonly projects = new Map<string, string>();

  readonly hear: Listener = (change) => {
    const { kind, uid, resourcePath: path, resource, fields } = change;
    if (kind === "DELETE") this.hidden.add(uid);
    if (kind === "UNDELETE" || kind === "ERASE") this.hidden.delete(uid);
    if (change.resourceType.endsWith("/project") && resource) this.projects.set(path, uid);
    if (!isTask(change)) return;
    const title = resource?.title ?? fields.find(({ name }) => name === "title")?.after;
    if (kind === "ERASE") this.tasks.delete(uid);
    else if (typeof title === "string")
      this.tasks.set(uid, { path, title, project: this.projectOf(path) });
  };

  find(word: string): string[] {
    return [...this.tasks]
      .filter(
        ([uid, { title, project }]) =>
          title.includes(word) && ![uid, project].some((one) => this.hidden.has(one)),
      )
      .map(([, { path }]) => path);
  }

  private projectOf(path: string): string {
    return this.projects.get(path.split("/", 2).join("/")) ?? "";
  }
}
