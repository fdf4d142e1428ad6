/** The methods of `undelete.v1.Trash`, which is served beside every API. */

import type { Registry } from "@bufbuild/protobuf";
import { TrashDefinition } from "../../gen/undelete/v1/trash.js";
import { type Action, compileMethod, type Method } from "./methods.js";
import type { Review } from "./review.js";
import { formatRoute, overlap, type Route, routesOf } from "./routes.js";

export const TRASH_SERVICE = TrashDefinition.fullName;

/** A route gives way to one of the API's own. */
export function trashMethods(registry: Registry, own: readonly Method[], review: Review): Method[] {
  function isFree({ name, action }: Method, route: Route): boolean {
    const rival = own.find(({ routes }) => routes.some((other) => overlap(route, other)));
    // An API that declares the operation methods itself serves the very same thing there.
    if (rival && rival.action.verb !== action.verb) {
      review.notice(
        `${name} is served only over gRPC: ${formatRoute(route)} belongs to ${rival.name}.`,
      );
    }
    return rival === undefined;
  }

  return Object.entries(TrashDefinition.methods).map(([verb, stub]) => {
    const descriptor = registry.getService(TRASH_SERVICE)?.method[verb];
    if (!descriptor) throw new Error(`The descriptors lack ${TRASH_SERVICE}.${stub.name}`);
    const method = compileMethod(descriptor, stub, { verb } as Action);
    const routes = routesOf(descriptor, (why) => review.refuse(descriptor, why));
    return { ...method, routes: routes.filter((route) => isFree(method, route)) };
  });
}
