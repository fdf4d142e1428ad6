import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { describeError, errorCode } from "../report.js";
import { mongodEnvironment } from "./environment.js";

export const mongodFileName = process.platform === "win32" ? "mongod.exe" : "mongod";

const oldestMajor = 6;

/** `series` is the part of the version that decides the format of the files, such as "6.0". */
export type Binary = { path: string; major: number; series: string };

/** Asks a binary for its version, which also proves that it runs on this machine. */
export async function probeBinary(path: string): Promise<Binary> {
  let output: string;
  try {
    const options = { env: mongodEnvironment(), timeout: 60_000 };
    output = (await promisify(execFile)(path, ["--version"], options)).stdout;
  } catch (cause) {
    throw new Error(`${path} ${explainFailure(cause)}`, { cause });
  }
  const [, major, minor] = /^db version v(\d+)\.(\d+)/m.exec(output) ?? [];
  if (!major) throw new Error(`${path} is not MongoDB's server. Pass a mongod with --mongod.`);
  const series = `${major}.${minor}`;
  if (Number(major) < oldestMajor) {
    throw new Error(`${path} is MongoDB ${series}. Install ${oldestMajor}.0 or later.`);
  }
  return { path, major: Number(major), series };
}

function explainFailure(error: unknown): string {
  if (errorCode(error) === "ENOENT") {
    return "does not exist, or was built for another system. Pass a mongod with --mongod.";
  }
  if (errorCode(error) === "EACCES") {
    return "is not an executable file. Check its permissions, or pass another with --mongod.";
  }
  if (error instanceof Error && "signal" in error && error.signal === "SIGILL") {
    return (
      "needs a newer processor (on x64, one with AVX). " +
      "Pass --mongodb-uri to use a MongoDB elsewhere."
    );
  }
  const library = /loading shared libraries: ([^:]+):/.exec(describeError(error))?.[1];
  if (library) {
    return (
      `needs the library ${library}. ` +
      "Install it with your package manager, or pass another mongod with --mongod."
    );
  }
  return `does not run (${describeError(error)}). Pass another mongod with --mongod.`;
}
