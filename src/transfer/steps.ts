/**
 * The path of a line. It says where a row is even under a deletion, since each step down is to a
 * live resource or to one deletion: `deleted-publishers/acme.{deletion_id}/books/emma/revisions/3`.
 */

import { quote } from "../aep/api-error.js";
import { DAY_MS } from "../aep/duration.js";
import { NO_ID, PLAIN_ID } from "../aep/paths.js";
import { invalidField } from "../aep/request-errors.js";
import type { Api } from "../model/api.js";
import type { Collection } from "../model/resources.js";
import type { Step } from "../store/index.js";
import { momentAt } from "../store/index.js";

export interface LinePath {
  steps: Step[];
  /** The last of them. */
  step: Step;
  revision?: number;
}

const DELETION_ID = /^[0-9a-z]{16}$/;

function textOf({ resource, id, deletionId }: Step): string {
  const { segments } = (deletionId && resource.deleted) || resource.live;
  if (resource.isSingleton) return `${segments.at(-1)}`;
  return `${segments.at(-1)}/${id}${deletionId ? `.${deletionId}` : ""}`;
}

export const pathOfSteps = (steps: readonly Step[]): string => steps.map(textOf).join("/");

export function parseLinePath({ resources }: Api, path: string): LinePath {
  const wrong = (why: string) => invalidField("path", `${quote(path)} ${why}`);
  const parts = path.split("/");
  const steps: Step[] = [];
  for (let name = parts.shift(); name !== undefined; name = parts.shift()) {
    const step = steps.at(-1);
    const parent = step?.resource;
    if (step?.resource.revisions && name === "revisions") {
      if (!/^[1-9]\d{0,8}$/.test(parts.join("/"))) throw wrong("must end in a revision's number");
      return { steps, step, revision: Number(parts[0]) };
    }
    const choices = resources.filter((one) => one.parent === parent);
    const named = (collection: Collection | undefined) => collection?.segments.at(-1) === name;
    const resource = choices.find(({ live, deleted }) => named(live) || named(deleted));
    if (!resource) {
      const known = choices.map(({ live }) => live.segments.at(-1)).join(", ") || "nothing";
      throw wrong(`has ${quote(name)} where the API has ${known}`);
    }
    const [id = "", deletionId, ...rest] = resource.isSingleton
      ? [NO_ID]
      : (parts.shift() ?? "").split(".");
    const isDeletion = !named(resource.live);
    if (isDeletion && !DELETION_ID.test(deletionId ?? "")) {
      throw wrong("needs a dot and the 16 characters of a deletion_id after a deleted ID");
    }
    // No sweep of the trash would reach it.
    if (deletionId && deletionId > momentAt(Date.now() + DAY_MS)) {
      throw wrong("has a deletion_id from the future; use 0000000000000000 if it has none");
    }
    const isWellFormed =
      PLAIN_ID.test(id) && rest.length === 0 && isDeletion === (deletionId !== undefined);
    if (!resource.isSingleton && !isWellFormed) {
      throw wrong("needs an ID of 1 to 63 lowercase letters, digits and inner hyphens");
    }
    steps.push({ resource, id, deletionId });
  }
  return { steps, step: steps.at(-1) as Step };
}

/**
 * In the order of these keys, each resource is followed by its revisions, newest first, and then by
 * all that is under it. The deletions of an ID come before the resource that has it now.
 */
export function sortKeyOf({ steps, revision }: LinePath): string {
  const key = steps
    .map(
      ({ resource, id, deletionId = "~" }) =>
        `${resource.live.segments.at(-1)} ${id} ${deletionId}`,
    )
    .join(" ");
  return revision === undefined ? key : `${key} ! ${2e9 - revision}`;
}
