/** Compiles the derived file, and adds it to an API's own. */

import { Unservable } from "../../model/checks/review.js";
import { encodeSet, filesIn } from "../../model/descriptors/sets.js";
import { type Compiled, suppliedFiles } from "../compile.js";
import { lackingCopies } from "../copies.js";
import { protoc } from "../protoc.js";

export async function addDerived(
  { descriptors, texts }: Compiled,
  { name, text }: { name: string; text: string },
): Promise<Compiled> {
  const declared = filesIn(descriptors);
  const supplied = suppliedFiles();
  const sources = { files: new Map([[name, { path: name, text }]]), names: [name] };
  const derived = await protoc(sources, [...declared, ...supplied]).catch((error: unknown) => {
    if (!(error instanceof Unservable)) throw error;
    const suspects = lackingCopies(declared, supplied)
      .map(({ copy }) => copy.name)
      .filter((one) => !one.startsWith("google/protobuf/"));
    throw new Unservable([
      ...new Set(error.reasons.map((reason) => withoutPlace(reason, name))),
      ...suspects.map((one) => `Your copy of ${one} lacks part of the engine's; remove it.`),
    ]);
  });
  return {
    descriptors: encodeSet([...declared, ...filesIn(derived)]),
    texts: new Map([...texts, [name, text]]),
  };
}

/** The derived file is on no disk, so a line of it would tell nobody anything. */
function withoutPlace(reason: string, name: string): string {
  const why = reason.startsWith(name) ? reason.slice(name.length).replace(/^[:\d]+ /, "") : reason;
  return `Cannot derive the trash and the revisions: ${why}`;
}
