import { copyFile, readFile, stat, truncate } from "node:fs/promises";

export const logLimitBytes = 10 * 2 ** 20;

/**
 * Moves a full log's text to `<log>.1`. mongod appends through a descriptor that it inherited, so
 * the file is emptied in place; a line written between the copy and the truncation is lost.
 */
export async function rotateIfFull(log: string): Promise<void> {
  try {
    if ((await stat(log)).size < logLimitBytes) return;
    await copyFile(log, `${log}.1`);
    await truncate(log);
  } catch {
    // No log yet, or no room for the copy. Neither is a reason to stop the database.
  }
}

/** Why mongod gave up, from what it logged after `offset`. */
export async function readComplaint(log: string, offset: number): Promise<string | undefined> {
  const text = await readFile(log).catch(() => Buffer.alloc(0));
  for (const line of text.subarray(offset).toString().split("\n")) {
    const complaint = complaintIn(line.trim());
    if (complaint) return complaint.slice(0, 300);
  }
  return undefined;
}

function complaintIn(line: string): string | undefined {
  try {
    const { s: severity, msg, attr } = JSON.parse(line);
    if (severity !== "E" && severity !== "F") return undefined;
    return attr ? `${msg}: ${JSON.stringify(attr)}` : String(msg);
  } catch {
    // Until it has read its arguments, mongod complains in plain text.
    return line;
  }
}
