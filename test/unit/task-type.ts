/** The example's Task, which has a field of every common kind. */

import { reviewApi } from "../../src/model/api.js";
import { Review } from "../../src/model/checks/review.js";
import { compile } from "../../src/protos/compile.js";

const { resources } = reviewApi(await compile("examples/projects"), new Review());

export const taskType = resources.find(({ singular }) => singular === "task").live.type;

export const dotted = ({ fields }) => fields.map(({ name }) => name).join(".");
