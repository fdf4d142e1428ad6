/** The size of a run. The defaults are for CI. */

import { faults } from "./strikes/index.js";

function setting(name: string, fallback: number) {
  const value = Number(process.env[name] || fallback);
  if (!Number.isInteger(value) || value < 1) throw new Error(`${name} must be a positive integer.`);
  return value;
}

export const settings = {
  operations: setting("FAULT_OPERATIONS", 5000),
  faults: setting("FAULT_COUNT", Object.keys(faults).length),
  teams: setting("FAULT_TEAMS", 4),
  electionTimeoutMs: setting("FAULT_ELECTION_MS", 3000),
};
