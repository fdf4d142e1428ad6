import { runCommand } from "aep-bookstore/engine";
import { api } from "./api.js";

await runCommand(api);
