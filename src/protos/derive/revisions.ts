/** The revisions of a resource (AEP-162). */

import { pascalCase } from "../../aep/fields.js";
import type { Resource } from "../../model/resources.js";
import { DerivedCollection, inWords } from "./collection.js";
import { field, message, method, OUTPUT_ONLY, option, type Part, WRITE_FIELDS } from "./parts.js";

/** Rollback is a change, so it comes only to a resource that callers can change already. */
export function deriveRevisions(
  { live, singular }: Resource,
  prefix: string,
  canChange: boolean,
): Part {
  const one = inWords(singular);
  const history = new DerivedCollection(live, {
    singular: `${singular}-revision`,
    plural: `${singular}-revisions`,
    segment: "revisions",
    owner: live,
    prefix,
    idComment: "The ID `latest` names the newest.",
  });
  const { file, typeName } = live.descriptor;
  const part = {
    imports: [file],
    methods: history.readMethods(),
    messages: [
      message(history.name, `The ${one} as it was after its creation or one of its changes.`, [
        history.resourceOption(),
        field(
          "resource",
          `The ${one} at that time.`,
          [OUTPUT_ONLY],
          typeName.replace(`${file.proto.package}.`, ""),
        ),
        field("aliases", "Other IDs of this revision: `latest` for the newest.", [OUTPUT_ONLY]),
        field("path", `The path of the revision: \`${history.pattern}\`.`, [OUTPUT_ONLY]),
        field("create_time", "When the revision was made.", [OUTPUT_ONLY]),
      ]),
      ...history.readMessages(),
    ],
  };
  if (!canChange) return part;
  const rollback = `Rollback${pascalCase(singular)}`;
  part.methods.push(
    method(
      rollback,
      `Gives the ${one} the values of a revision, as a new revision.`,
      history.name,
      [option("google.api.http", { post: history.memberRoute(":rollback"), body: "*" })],
    ),
  );
  part.messages.push(
    message(`${rollback}Request`, `Asks for the ${one} to get earlier values back.`, [
      history.pathField(),
      ...WRITE_FIELDS,
    ]),
  );
  return part;
}
