import { fileURLToPath } from "node:url";
import type { Program } from "../cluster/instance.js";

/** An entry script that patches the server before it starts. The product has no such switch. */
export const mutant = (name: string, flags: string[] = []): Program => ({
  script: fileURLToPath(new URL(`${name}.ts`, import.meta.url)),
  flags,
});
