/** A write that an operator's own index or validator forbids. Another try would fare no better. */

import { type Document, MongoError, MongoServerError } from "mongodb";
import { ApiError, type Code } from "../../aep/api-error.js";
import { classify, NotReadyError } from "../connection/failures.js";

const DUPLICATE_KEY = 11000;
const VALIDATION_FAILED = 121;
const UNINDEXABLE = new Set(
  Object.values({
    ParallelArrays: 171,
    NotGeoJson: 16755,
    ArrayInHashedIndex: 16766,
    LanguageIsNoString: 17261,
    UnknownLanguage: 17262,
  }),
);

export class Refusal extends ApiError {
  constructor(
    code: Code,
    reason: string,
    detail: string,
    /** For the operator. */
    readonly notice: string,
  ) {
    super({ code, reason, detail });
  }
}

/** It has ended the transaction, and so is the whole batch's. */
export const isStoreFailure = (error: unknown): boolean =>
  error instanceof MongoError || error instanceof NotReadyError || error instanceof Refusal;

/**
 * What to throw for one of MongoDB's write errors. Their texts quote the row, so only those of
 * failures that pass by themselves are kept.
 */
export function errorFor(writeError: Document, table: string, isClaim: boolean): Error {
  const code = Number(writeError.code);
  const row = isClaim ? "a row with only an _id, which claims a free ID; exempt those" : "a row";
  const notice = (rule: string): string => `${rule} of ${table} refused ${row}`;
  const key = Object.keys(writeError.keyPattern ?? { _id: 1 });
  // A duplicate `_id` is a race with another instance.
  if (code === DUPLICATE_KEY && key.join() !== "_id") {
    return duplicateValue(key, notice(`The unique index on ${key.join(", ")}`));
  }
  if (code === VALIDATION_FAILED) return forbidden(notice("The validator"));
  if (UNINDEXABLE.has(code)) return forbidden(notice(`With code ${code}, an index`));
  const error = new MongoServerError(writeError);
  if (classify(error) !== "unexpected") return error;
  return new MongoServerError({ code, errmsg: `A write to ${table} failed with code ${code}` });
}

function duplicateValue(key: string[], notice: string): Refusal {
  const fields = key.filter((name) => !name.startsWith("_"));
  const detail =
    `Another resource has the same ${fields.join(" and ") || "value"}, ` +
    "which this database keeps unique; change one of the two.";
  return new Refusal("ALREADY_EXISTS", "DUPLICATE_VALUE", detail, notice);
}

function forbidden(notice: string): Refusal {
  const detail = "A rule that was added to the database forbids this change; ask its operator.";
  return new Refusal("FAILED_PRECONDITION", "REFUSED_BY_DATABASE", detail, notice);
}
