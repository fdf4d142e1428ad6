/** A refused call, the same over either transport. Each one is held to the rules for errors. */

import { expect } from "vitest";

/** For each problem type: what tests call it, its gRPC code and its HTTP status. */
const REASONS = {
  RESOURCE_NOT_FOUND: ["NOT_FOUND", "NOT_FOUND", 404],
  RESOURCE_DELETED: ["DELETED", "NOT_FOUND", 404],
  RESOURCE_ALREADY_EXISTS: ["ALREADY_EXISTS", "ALREADY_EXISTS", 409],
  RESOURCE_HAS_CHILDREN: ["HAS_CHILDREN", "FAILED_PRECONDITION", 409],
  PRECONDITION_FAILED: ["MISMATCH", "FAILED_PRECONDITION", 412],
  AMBIGUOUS_DELETION: ["AMBIGUOUS", "FAILED_PRECONDITION", 400],
  BOOK_ARCHIVED: ["WRONG_STATE", "FAILED_PRECONDITION", 400],
  BOOK_NOT_ARCHIVED: ["WRONG_STATE", "FAILED_PRECONDITION", 400],
};
const OTHERWISE = ["INVALID", "INVALID_ARGUMENT", 400];

export class Refusal extends Error {
  /** `problem` has its variables as members. HTTP carries no `code`. */
  constructor(
    readonly problem,
    code,
  ) {
    super(problem.detail);
    const [outcome, wantedCode, status] = REASONS[problem.type.split("/").at(-1)] ?? OTHERWISE;
    expect({ ...problem, code: code ?? wantedCode }, problem.detail).toMatchObject({
      code: wantedCode,
      status,
      type: expect.stringMatching(/^https:\/\/.+\/[A-Z_]+$/),
      title: expect.stringMatching(/\S/),
      detail: expect.stringMatching(/\S/),
      instance: expect.stringMatching(/\S/),
    });
    this.outcome = outcome;
  }
}

/** The call's `outcome`, which is "OK" or a name from the table, with its answer or its problem. */
export const settle = (call) =>
  call.then(
    (answer) => ({ outcome: "OK", answer }),
    (error) => {
      if (error instanceof Refusal) return { outcome: error.outcome, ...error.problem };
      throw error;
    },
  );

export const outcome = async (call) => (await settle(call)).outcome;
