/** Reads a whole file, checks each line by itself, and keeps the lines in the order of writing. */

import { randomUUID } from "node:crypto";
import { ApiError, abbreviate, messageOf } from "../aep/api-error.js";
import { checkResource } from "../aep/field-behavior.js";
import type { Message } from "../aep/fields.js";
import { isMessage, sameValue, scalarZero } from "../aep/fields.js";
import { invalid } from "../aep/request-errors.js";
import type { Api } from "../model/api.js";
import { storedFields } from "../store/index.js";
import { textOf, Unreadable } from "./decode.js";
import type { OnProgress } from "./findings.js";
import { Findings } from "./findings.js";
import type { Item } from "./lines.js";
import { CLOSING, checkOpening, OPENING, readItem, wholeOf } from "./lines.js";
import type { TextRecord } from "./records.js";
import { Splitter } from "./records.js";
import { Sorter } from "./sorter.js";
import { pathOfSteps, sortKeyOf } from "./steps.js";

/** A line as it waits for its turn. */
export interface Spooled {
  key: string;
  line: number;
  /** Counts the records of the file, of which one line may have many. */
  index: number;
  text: string;
}

/** A line this short is within the size limit in any form. */
const SURELY_SMALL = 10_000;

export class Spool {
  readonly faults = new Findings();
  count = 0;
  hasOpening = false;
  hasUids = false;
  /** What no two lines may share: `claim`, a tab, `index`, a tab and `line`. */
  readonly claims = new Sorter();
  private readonly items = new Sorter();
  /** The line that opened an export which has not ended yet. */
  private openedAt: number | undefined;

  constructor(private readonly api: Api) {}

  async fill(chunks: AsyncIterable<Uint8Array>, onProgress: OnProgress): Promise<void> {
    const splitter = new Splitter();
    try {
      for await (const text of textOf(chunks)) {
        for (const record of splitter.take(text)) this.take(record);
        await Promise.all([this.items.spill(), this.claims.spill()]);
        onProgress("Checking", this.count);
      }
      for (const record of splitter.take("", true)) this.take(record);
      splitter.requireEnd();
      this.requireClosed();
    } catch (error) {
      if (!(error instanceof Unreadable)) throw error;
      this.faults.add(splitter.lastLine + error.text.split("\n").length - 1, error.message);
    }
  }

  async *sorted(): AsyncGenerator<Spooled[]> {
    for await (const batch of this.items.sorted()) {
      yield batch.map((entry) => {
        const [key = "", index, line, text = ""] = entry.split("\t");
        return { key, index: Number(index), line: Number(line), text };
      });
    }
  }

  async close(): Promise<void> {
    await Promise.all([this.items.close(), this.claims.close()]);
  }

  private take({ line, text }: TextRecord): void {
    try {
      const json = parseObject(text);
      if (OPENING in json) {
        this.requireClosed();
        this.openedAt = line;
        this.hasOpening = true;
        checkOpening(this.api, json[OPENING]);
      } else if (CLOSING in json) this.openedAt = undefined;
      else this.add(readItem(this.api, json), line, text);
    } catch (error) {
      if (!(error instanceof ApiError)) throw error;
      this.faults.add(line, error.message);
    }
  }

  private requireClosed(): void {
    if (this.openedAt === undefined) return;
    const advice = `it was cut short. To import a part on purpose, remove the ${OPENING} line.`;
    this.faults.add(this.openedAt, `This export has no ${CLOSING} line, so ${advice}`);
  }

  private add(item: Item, line: number, text: string): void {
    const { resource, steps, revision, kept } = item;
    const whole = wholeOf(item);
    const isLive = revision === undefined && steps.every(({ deletionId }) => !deletionId);
    // What is in the trash or in a revision may be older than a rule, as it may in the database.
    checkResource(resource.live.type, whole, isLive ? undefined : whole);
    if (isLive) this.checkRules(item, whole);
    if (text.length > SURELY_SMALL) storedFields(resource, whole);

    const place = `${String(this.count++).padStart(10, "0")}\t${line}`;
    // Outside a string, JSON takes a space for any other; inside one it has none of these.
    this.items.add(`${sortKeyOf(item)}\t${place}\t${text.replace(/[\t\r\n]/g, " ")}`);
    if (revision !== undefined) return;
    if (kept.uid && !resource.isSingleton) {
      this.hasUids = true;
      this.claims.add(`uid ${kept.uid}\t${place}`);
    }
    for (const { name, property, type } of item.deletion ? [] : resource.uniqueFields) {
      const value = whole[property] ?? scalarZero(type);
      if (sameValue(value, scalarZero(type))) continue;
      const scope = `${resource.singular} ${pathOfSteps(steps.slice(0, -1))}`;
      this.claims.add(`${name} ${scope} ${JSON.stringify(String(value))}\t${place}`);
    }
  }

  private checkRules({ resource, steps, kept }: Item, whole: Message): void {
    const now = new Date();
    this.api.protoRules?.checkResource(resource.live.type, whole, undefined, {
      path: pathOfSteps(steps),
      uid: kept.uid ?? randomUUID(),
      createTime: kept.create_time ?? now,
      updateTime: kept.update_time ?? now,
      etag: kept.etag ?? `"${randomUUID()}"`,
    });
  }
}

function parseObject(text: string): Message {
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch (error) {
    const advice = /^\{\s*".*[^},]$/s.test(text) ? " It may have been cut short." : "";
    throw invalid("INVALID_JSON", `It is not JSON: ${abbreviate(messageOf(error), 120)}.${advice}`);
  }
  if (isMessage(json) && !Array.isArray(json)) return json;
  throw invalid("INVALID_JSON", 'It must be an object, such as {"path": "…"}.');
}
