/** A release's answers, and how today's are held to them. */

import { expect } from "vitest";
import { readLines } from "./baselines.js";
import { lasting } from "./stages.js";

/** Each stage, in order, with its exchanges. */
export function readStages(file: string) {
  const all = readLines(file).map((line) => JSON.parse(line));
  return [...new Set(all.map(({ stage }) => stage))].map((stage) => ({
    stage,
    exchanges: all.filter((one) => one.stage === stage),
  }));
}

/** An answer may have gained fields. Its lists must have the same length. */
export async function expectAnswers(visitor, exchanges) {
  for (const { request, answer } of exchanges) {
    expect(lasting(await visitor.send(request)), request.line).toMatchObject(answer);
  }
}
