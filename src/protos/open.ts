/**
 * From what a team gives, stubs or protos, to the model that is served. The compiler and
 * protovalidate are loaded only for an API that needs them.
 */

import { type Api, type ApiSource, missingCollections, reviewApi } from "../model/api.js";
import type { OwnCode } from "../model/checks/own-code.js";
import { Review } from "../model/checks/review.js";
import { filesIn } from "../model/descriptors/sets.js";

export type Definition = (ApiSource & { texts?: Texts }) | (OwnCode & { proto: string | URL });

/** The text of those files that exist as source, by their names. */
type Texts = ReadonlyMap<string, string>;

export interface Opened {
  api: Api;
  /** Opens the same API again, with nothing left to compile. */
  source: ApiSource & { texts?: Texts };
}

export async function openApi(definition: Definition): Promise<Opened> {
  if ("proto" in definition) {
    const { proto, ...code } = definition;
    const { compile } = await import("./compile.js");
    return openApi({ ...code, ...(await compile(proto)) });
  }
  const review = new Review();
  const api = reviewApi(definition, review);
  if (api.registry.getFile("buf/validate/validate.proto")) {
    const { protoRulesOf } = await import("./validate.js");
    api.protoRules = protoRulesOf(api, review);
  }
  const missing = missingCollections(api);
  if (missing.length === 0) {
    review.finish();
    return { api, source: definition };
  }
  const [{ deriveFile }, { addDerived }, { complete }] = await Promise.all([
    import("./derive/file.js"),
    import("./derive/add.js"),
    import("./compile.js"),
  ]);
  const derived = deriveFile(api, missing, review);
  review.finish();
  const declared = complete(filesIn(definition.descriptors), definition.texts ?? new Map());
  return openApi({ ...definition, ...(await addDerived(declared, derived)) });
}
