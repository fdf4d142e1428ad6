/** What a JSON merge patch (RFC 7396) asks for. It goes on into every object, even an empty one. */

import type { MaskPath } from "../../aep/field-mask.js";
import { isMessage, type Message, type MessageType, type ValueType } from "../../aep/fields.js";
import { keyText } from "../../json/reader.js";

/** For a body that has been read without a mistake. */
export function patchMask(type: MessageType, json: Message): MaskPath[] {
  return Object.entries(json).flatMap(([name, value]): MaskPath[] => {
    const field = type.byName.get(name);
    if (!field || field.outputOnly) return [];
    const { keyType } = field;
    if (!keyType || !isMessage(value))
      return [{ fields: [field], within: inside(field.type, value) }];
    return Object.entries(value).map(([key, item]) => ({
      fields: [field],
      key: keyText(keyType, key),
      within: inside(field.type, item),
    }));
  });
}

function inside(type: ValueType, json: unknown): MaskPath[] | undefined {
  if (!isMessage(json)) return undefined;
  if (type.kind === "message") return patchMask(type.message, json);
  return Object.keys(json).map((key) => ({ fields: [], key }));
}
