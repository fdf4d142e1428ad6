/** The `deleted-` sibling of a resource, with its five methods (draft AEP-301). */

import type { DescField } from "@bufbuild/protobuf";
import { camelCase, type Field, snakeCase } from "../../aep/fields.js";
import type { Review } from "../../model/checks/review.js";
import { commentOf } from "../../model/descriptors/source-info.js";
import { descriptorOf } from "../../model/messages/types.js";
import type { Resource } from "../../model/resources.js";
import { block, commented, declaration, typeOf } from "../syntax.js";
import { DerivedCollection, inWords } from "./collection.js";
import {
  BODY_NUMBER,
  type FieldName,
  field,
  message,
  method,
  numberOf,
  OUTPUT_ONLY,
  option,
  type Part,
  REQUIRED,
  WRITE_FIELDS,
} from "./parts.js";

const ADDED: [FieldName, string][] = [
  [
    "path",
    "Its path in the trash, which gains `.{deletion_id}` once the same ID is deleted again.",
  ],
  ["uid", "A UUID that tells the resource from any other that had its ID. Undelete keeps it."],
  ["create_time", "When the resource was created."],
  ["update_time", "When the resource last changed."],
  ["etag", "Identifies this deletion. Send it as `If-Match` to restore or erase no other."],
  ["original_path", "The path that the resource had, and gets back when it is undeleted."],
  ["deletion_id", "Tells this deletion from the others of the same ID."],
  ["delete_time", "When the resource was deleted."],
  ["expire_time", "When the resource is gone for good."],
  ["deleter", "The subject of the token that deleted it. Empty without authentication."],
];

export function deriveSibling(resource: Resource, prefix: string, review: Review): Part {
  const { live, singular, parent } = resource;
  const one = inWords(singular);
  const several = inWords(live.plural);
  const trash = new DerivedCollection(live, {
    singular: `deleted-${singular}`,
    plural: `deleted-${live.plural}`,
    segment: `deleted-${live.segments.at(-1)}`,
    owner: parent?.live,
    prefix,
    idComment:
      "The plain ID names its newest deletion; `{id}.{deletion_id}` names a particular one.",
  });
  const undelete = `Undelete${trash.name}`;
  const erase = `Delete${trash.name}`;
  const bulk = `BulkUndelete${trash.pluralName}`;
  const shown = resource.ownFields.filter(({ inputOnly }) => !inputOnly);
  for (const own of shown) refuseTakenNumber(own, review);
  const body = snakeCase(singular);
  const packageName = live.descriptor.file.proto.package;
  const nameOf = (name: string) =>
    name.startsWith(`${packageName}.`) ? name.slice(packageName.length + 1) : name;

  return {
    imports: [
      live.descriptor,
      ...shown.map((own) => descriptorOf(own)).map((own) => own.message ?? own.enum),
    ].flatMap((type) => type?.file ?? []),
    methods: [
      ...trash.readMethods(`deleted_${live.segments.at(-1)}`),
      method(
        undelete,
        `Restores a deleted ${one}, with all that was under it.`,
        `${undelete}Response`,
        [
          option("google.api.http", {
            post: trash.memberRoute(":undelete"),
            body: "*",
            response_body: body,
          }),
        ],
      ),
      method(erase, `Erases one deletion of a ${one} for good.`, "google.protobuf.Empty", [
        option("google.api.http", { delete: trash.memberRoute() }),
      ]),
      method(bulk, `Restores the deleted ${several} that match a filter.`, "aep.api.Operation", [
        option("google.api.http", { post: trash.collectionRoute(":bulk-undelete"), body: "*" }),
        option("aep.api.operation_info", {
          response_type: "undelete.v1.BulkUndeleteResult",
          metadata_type: "undelete.v1.BulkUndeleteMetadata",
        }),
      ]),
    ],
    messages: [
      message(trash.name, `A deleted ${one}, as it was when it went to the trash.`, [
        trash.resourceOption(),
        ...mirror(shown, nameOf),
        ...ADDED.map(([name, comment]) => field(name, comment, [OUTPUT_ONLY])),
      ]),
      ...trash.readMessages(),
      message(`${undelete}Request`, `Asks for a deleted ${one} to be restored.`, [
        trash.pathField(),
        field("id", `Restores the ${one} under this ID instead of its own.`),
        field("force", `If a live ${one} has the ID, moves that one to the trash to make room.`),
        ...WRITE_FIELDS,
      ]),
      message(
        `${undelete}Response`,
        "The answer to an undelete. Over HTTP the body is the resource itself.",
        [
          commented(
            `The ${one}, live again.`,
            declaration(`${nameOf(live.type.fullName)} ${body}`, BODY_NUMBER, []),
          ),
        ],
      ),
      message(`${erase}Request`, "Asks for one deletion to be erased for good.", [
        trash.pathField(),
        ...WRITE_FIELDS,
      ]),
      message(`${bulk}Request`, `Asks for many deleted ${several} to be restored.`, [
        trash.parentField(),
        field(
          "filter",
          "Picks the deletions, as in List. Of those with one ID, the newest is restored.",
          [REQUIRED],
        ),
        ...WRITE_FIELDS,
      ]),
    ],
  };
}

function refuseTakenNumber(own: Field, review: Review): void {
  const [taken] = ADDED.find(([name]) => numberOf(name) === own.number) ?? [];
  if (taken) review.refuse(own, `in the trash, its number is that of ${taken}; choose another`);
}

/** The resource's own fields, with their numbers, comments and oneofs, and none of their rules. */
function mirror(fields: readonly Field[], nameOf: (name: string) => string): string[] {
  const comment = (element: DescField | NonNullable<DescField["oneof"]>) =>
    commentOf(element) || `Its \`${element.name}\`.`;
  function copy(own: DescField): string {
    const { name, jsonName, number } = own;
    const options = [
      ...(jsonName === camelCase(name) ? [] : [`json_name = "${jsonName}"`]),
      OUTPUT_ONLY,
    ];
    return commented(comment(own), declaration(`${typeOf(own, nameOf)} ${name}`, number, options));
  }
  const declared = fields.map((own) => descriptorOf(own));
  return [...new Set(declared.map((own) => own.oneof ?? own))].map((member) => {
    if (member.kind === "field") return copy(member);
    const members = declared.filter(({ oneof }) => oneof === member).map(copy);
    return commented(comment(member), block(`oneof ${member.name}`, members));
  });
}
