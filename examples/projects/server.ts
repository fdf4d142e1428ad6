import { runCommand } from "aep-bookstore/engine";
import { api } from "./api.js";
import { keepFiles, TitleIndex } from "./listeners.js";

await runCommand({
  ...api,
  listeners: { files: keepFiles("files"), index: new TitleIndex().hear },
});
