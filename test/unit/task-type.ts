/** The example's Task, which has a field of every common kind. */

import { ProjectsDefinition } from "../../examples/projects/gen/example/projects/v1/projects.js";
import { loadApi } from "../../src/model/api.js";

const descriptors = new URL("../../examples/projects/gen/projects.binpb", import.meta.url);
const { resources } = loadApi({ service: ProjectsDefinition, descriptors });

export const taskType = resources.find(({ singular }) => singular === "task").live.type;

export const dotted = ({ fields }) => fields.map(({ name }) => name).join(".");
