import { runCommand } from "aep-bookstore/engine";
import { ProjectsDefinition } from "./gen/example/projects/v1/projects.js";

await runCommand({
  service: ProjectsDefinition,
  descriptors: new URL("gen/projects.binpb", import.meta.url),
});
