import { execFile } from "node:child_process";
import { readFile } from "node:fs/promises";
import { promisify } from "node:util";

const run = promisify(execFile);

/** A pid is reused, so it identifies a process only together with one of these. */
export type ProcessFacts = { startedAt: string; commandLine: string };

/** Describes a running process. One that has ended, zombies included, gives undefined. */
export async function inspectProcess(pid: number): Promise<ProcessFacts | undefined> {
  if (!Number.isInteger(pid) || pid <= 0) return undefined;
  try {
    if (process.platform === "linux") return await inspectWithProc(pid);
    if (process.platform === "win32") return await inspectWithPowerShell(pid);
    return await inspectWithPs(pid);
  } catch {
    // All three fail when there is no such process.
    return undefined;
  }
}

async function inspectWithProc(pid: number): Promise<ProcessFacts | undefined> {
  const [stat, commandLine, bootId] = await Promise.all([
    readFile(`/proc/${pid}/stat`, "utf8"),
    readFile(`/proc/${pid}/cmdline`, "utf8"),
    readFile("/proc/sys/kernel/random/boot_id", "utf8").catch(() => ""),
  ]);
  // proc_pid_stat(5). The name in parentheses may hold spaces, so count from the field after it.
  const fields = stat.slice(stat.lastIndexOf(")") + 2).split(" ");
  const state = fields[0];
  const threads = fields[17];
  const ticksSinceBoot = fields[19];
  // The main thread turns zombie first, while the others still hold the process's files and ports.
  if (state === "Z" && Number(threads) <= 1) return undefined;
  return {
    startedAt: `${bootId.trim()} ${ticksSinceBoot}`,
    commandLine: commandLine.replaceAll("\0", " "),
  };
}

async function inspectWithPs(pid: number): Promise<ProcessFacts | undefined> {
  const column = async (name: string) => {
    const env = { ...process.env, TZ: "UTC", LC_ALL: "en_US.UTF-8" };
    return (await run("ps", ["-ww", "-o", `${name}=`, "-p", String(pid)], { env })).stdout.trim();
  };
  const [state, startedAt, commandLine] = await Promise.all([
    column("state"),
    column("lstart"),
    column("command"),
  ]);
  return state.startsWith("Z") ? undefined : { startedAt, commandLine };
}

async function inspectWithPowerShell(pid: number): Promise<ProcessFacts | undefined> {
  const script = `[Console]::OutputEncoding = [Text.Encoding]::UTF8
    Get-CimInstance Win32_Process -Filter 'ProcessId = ${pid}' |
      ForEach-Object { $_.CreationDate.ToFileTimeUtc(); $_.CommandLine }`;
  const { stdout } = await run("powershell", ["-NoProfile", "-Command", script]);
  const [startedAt, commandLine = ""] = stdout.trim().split(/\r?\n/);
  return startedAt ? { startedAt, commandLine: commandLine.replaceAll('"', "") } : undefined;
}
