/** All that is peculiar to this API. The rest follows from its protos. */

import { ApiError, defineApi, type ReadTx } from "aep-bookstore/engine";
import { ProjectsDefinition } from "./gen/example/projects/v1/projects.js";
import type { Settings } from "./gen/example/projects/v1/settings.js";
import type { Task } from "./gen/example/projects/v1/task.js";

const refuse = (reason: string, detail: string): ApiError =>
  new ApiError({ code: "FAILED_PRECONDITION", reason, detail });

const projectOf = (path: string): string => path.split("/", 2).join("/");

async function requireOwner(tx: ReadTx<object>, { path, owner }: Task): Promise<void> {
  if (owner === "" || (await tx.get(`${projectOf(path)}/members/${owner}`))) return;
  throw refuse("NO_SUCH_OWNER", `The owner of ${path} is no member of its project.`);
}

async function requireRoom(tx: ReadTx<object>, project: string): Promise<void> {
  const limit = (await tx.get<Settings>(`${project}/settings`))?.maxTaskCount;
  if (!limit || (await tx.count(`${project}/tasks`)) < limit) return;
  throw refuse("TOO_MANY_TASKS", `${project} may have ${limit} tasks; delete one first.`);
}

export const api = defineApi(ProjectsDefinition, {
  proto: new URL("proto", import.meta.url),

  tenant: ({ project }) => (typeof project === "string" ? `projects/${project}` : undefined),

  rules: {
    task: {
      // It runs for an Undelete, a restore and a Rollback too.
      async beforeWrite({ kind, before, after, caller, tx }) {
        if (!after) return;
        if (kind === "CREATE") after.creator = caller.id;
        if (!before) await requireRoom(tx, projectOf(after.path));
        await requireOwner(tx, after);
      },
    },
    member: {
      async beforeWrite({ kind, before, tx }) {
        if (kind !== "DELETE") return;
        const filter = `owner == "${before.path.split("/").at(-1)}"`;
        const count = await tx.count(`${projectOf(before.path)}/tasks`, { filter });
        if (count > 0) throw refuse("OWNS_TASKS", `${before.path} owns ${count} of the tasks.`);
      },
    },
  },

  customMethods: {
    CountTasks: {
      scope: "read",
      run: async ({ request, tx }) => ({
        openCount: await tx.count(`${request.parent}/tasks`, { filter: "!done" }),
        doneCount: await tx.count(`${request.parent}/tasks`, { filter: "done" }),
      }),
    },
    TransferCost: {
      scope: "write",
      async run({ request: { path, target, amount }, tx }) {
        async function book(to: string, change: bigint): Promise<Task> {
          const task = to.includes("/tasks/") ? await tx.get<Task>(to) : undefined;
          if (!task) throw refuse("NO_SUCH_TASK", "Both paths must be those of live tasks.");
          if (amount <= 0n || task.cost + change < 0n) {
            throw refuse("BAD_AMOUNT", `The amount must be from 1 to the cost of ${task.path}.`);
          }
          return tx.update<Task>(to, { cost: task.cost + change });
        }
        return { source: await book(path, -amount), target: await book(target, amount) };
      },
    },
  },
});
