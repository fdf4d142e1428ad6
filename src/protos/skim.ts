/** What a proto says of its place. Only a guide to where files are: the compiler is the judge. */

import { readText, realPathOf } from "./files.js";

export interface Source {
  path: string;
  /** The same for every link to one file. */
  realPath: string;
  text: string;
  packageName: string;
  imports: string[];
  hasResources: boolean;
}

const STRING_OR_COMMENT = /("(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*')|\/\/.*|\/\*[\s\S]*?\*\//g;
/** Strings that follow each other are one. */
const IMPORT = /\bimport\s*(?:public|weak|option)?((?:\s*(?:"[^"\n]*"|'[^'\n]*'))+)/g;

export function skim(path: string): Source {
  const text = readText(path);
  const code = text.replace(STRING_OR_COMMENT, "$1 ");
  return {
    path,
    realPath: realPathOf(path),
    text,
    packageName: /\bpackage\s+([\w.]+)\s*;/.exec(code)?.[1] ?? "",
    imports: [...code.matchAll(IMPORT)].map(([, strings = ""]) =>
      strings.replace(/\s*(["'])(.*?)\1/g, "$2"),
    ),
    hasResources: code.includes("aep.api.resource"),
  };
}
