/** Tells an API in Google's own style at once, instead of finding fault with each of its lines. */

import type { DescMessage } from "@bufbuild/protobuf";
import { isGoogleResource, resourceOption } from "../descriptors/annotations.js";
import { label, Unservable } from "./review.js";

export const googleDialect = (evidence: string): Error =>
  new Unservable([
    `Cannot serve ${evidence}: the API is in Google's dialect (google.api.resource, \`name\`, ` +
      "`page_size`), and only that of aep.dev is served " +
      "(aep.api.resource, `path`, `max_page_size`).",
  ]);

export function refuseGoogleDialect(messages: readonly DescMessage[]): void {
  const has = ({ fields }: DescMessage, name: string) => fields.some((one) => one.name === name);
  const resources = messages.filter((one) => resourceOption(one) || isGoogleResource(one));
  if (resources.some((one) => resourceOption(one) && has(one, "path"))) return;
  const evidence =
    resources.find((one) => has(one, "name") && !has(one, "path")) ??
    messages.find((one) => has(one, "page_size"));
  if (evidence) throw googleDialect(label(evidence));
}
