/** One run of commands against both the service and the model. */

import { isDeepStrictEqual } from "node:util";
import { expect } from "vitest";
import { kindAt } from "../../support/driver/kinds.js";
import { collectionOf, newId, trashOf } from "../../support/driver/paths.js";
import { settle } from "../../support/driver/refusal.js";
import { originalPaths } from "../../support/driver/trash.js";
import { DAY } from "../../support/time.js";
import { commandFor, lineageOf } from "./choices.js";
import { COMMANDS, perform } from "./commands.js";
import { emptyModel, everyDeletion, IDS, passDays, reachable } from "./model.js";

const orders = (items) =>
  items.length === 0
    ? [[]]
    : items.flatMap((item, at) => orders(items.toSpliced(at, 1)).map((rest) => [item, ...rest]));

export class Trial {
  /** Calls that were made at once may have left any one of several states. */
  #models;
  #retriable = [];
  #count = 0;

  /** Every text that the trial writes starts with `mark`. */
  constructor(
    readonly instance,
    readonly top,
    readonly mark,
  ) {
    this.#models = [emptyModel(top)];
  }

  /** Sends the choices at once. Some serial order of them must explain all that follows. */
  async send(choices) {
    const commands = choices.map((choice) =>
      commandFor(this.#models[0], this.top, choice, `${this.mark} ${this.#count++}`),
    );
    const outcomes = await Promise.all(commands.map((command) => this.#sendOne(command)));
    const { seen, deletionIds } = await this.#observe();
    const futures = this.#models.flatMap((before) =>
      orders([...commands.keys()]).map((order) => {
        const model = structuredClone(before);
        const predicted = [];
        for (const index of order) predicted[index] = perform(model, commands[index]);
        return { model, view: { outcomes: predicted, seen: this.#predict(model) } };
      }),
    );
    const sent = commands.map(({ verb, path }) => `${verb} ${path}`).join(", ");
    this.#keepThoseThatShow({ outcomes, seen }, futures, sent);
    for (const { path, slot } of this.#models.flatMap((model) => reachable(model, this.top))) {
      for (const [index, deletion] of slot.deletions.entries()) {
        deletion.id = deletionIds[path][index];
      }
    }
  }

  /** Sends an earlier write again. The next comparison shows that it changed nothing. */
  async retry(pick) {
    const earlier = this.#retriable[pick % this.#retriable.length];
    if (earlier) expect(await earlier.send()).toEqual(earlier.answer);
  }

  passDays(days) {
    this.instance.advanceClock(days * DAY);
    for (const model of this.#models) passDays(model, days);
    this.#retriable = [];
  }

  /** Compares the histories, which are too slow to read after every step. */
  async finish() {
    await this.send([]);
    const liveIn = (model) =>
      reachable(model, this.top).filter(
        ({ path, slot }) => slot.live && kindAt(path).has.includes("revisions"),
      );
    const histories = [];
    for (const { path } of liveIn(this.#models[0])) {
      const revisions = await this.instance.gRPC.listAll(`${path}/revisions`);
      histories.push(revisions.map(({ resource }) => resource[kindAt(path).text]));
    }
    const viewOf = (model) => liveIn(model).map(({ slot }) => slot.live.history);
    const candidates = this.#models.map((model) => ({ model, view: viewOf(model) }));
    this.#keepThoseThatShow(histories, candidates, "histories");
  }

  purgeAll() {
    const { instance, top } = this;
    const purge = (id) => instance.gRPC.purge(`${top.collection}/${id}`, { force: true });
    return Promise.all(IDS.map((id) => settle(purge(id))));
  }

  async #sendOne(command) {
    const { verb, transport, preview } = command;
    const options = { validate_only: preview, idempotency_key: { key: newId() } };
    const send = () => COMMANDS[verb].send(this.instance[transport], command, options);
    const result = await settle(send());
    if (result.outcome === "OK" && !preview) this.#retriable.push({ send, answer: result.answer });
    return result.outcome;
  }

  #keepThoseThatShow(actual, candidates, message) {
    const fitting = candidates.filter(({ view }) => isDeepStrictEqual(view, actual));
    expect(actual, message).toEqual((fitting[0] ?? candidates[0]).view);
    this.#models = [
      ...new Map(fitting.map(({ model }) => [JSON.stringify(model), model])).values(),
    ];
  }

  /** By path: a line for the live resource, and then one for each deletion, newest first. */
  async #observe() {
    const seen = {};
    const deletionIds = {};
    let member = "";
    const collections = lineageOf(this.top).flatMap(({ collection }) => {
      member += `${member && "/"}${collection}/-`;
      return [collectionOf(member), trashOf(member)];
    });
    const lists = await Promise.all(collections.map((one) => this.instance.gRPC.listAll(one)));
    for (const row of lists.flat()) {
      const path = row.original_path ?? row.path;
      const line = lineFor(row.deletion_id, row[kindAt(path).text], row.state === "ARCHIVED");
      seen[path] = [...(seen[path] ?? []), line];
      if (row.deletion_id) deletionIds[path] = [...(deletionIds[path] ?? []), row.deletion_id];
    }
    const trash = await originalPaths(
      this.instance.gRPC,
      `original_path.startsWith("${this.top.collection}/")`,
    );
    return { seen: { ...seen, trash: trash.sort() }, deletionIds };
  }

  #predict(model) {
    const entries = reachable(model, this.top).map(({ path, slot }) => {
      const nodes = [slot.live, ...slot.deletions.map(({ node }) => node)];
      const lines = nodes.map(
        (node, at) => node && lineFor(at > 0, node.history[0], node.archived),
      );
      return [path, lines.filter(Boolean)];
    });
    const seen = Object.fromEntries(entries.filter(([, lines]) => lines.length > 0));
    return { ...seen, trash: everyDeletion(model, this.top).sort() };
  }
}

const lineFor = (deleted, text, archived) =>
  `${deleted ? "deleted" : "live"} ${text}${archived ? " archived" : ""}`;
