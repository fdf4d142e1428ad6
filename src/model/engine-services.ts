/** The methods of `undelete.v1.Trash` and `undelete.v1.History`, which are served beside every API. */

import type { Registry } from "@bufbuild/protobuf";
import { HistoryDefinition } from "../../gen/undelete/v1/history.js";
import { TrashDefinition } from "../../gen/undelete/v1/trash.js";
import type { Review } from "./checks/review.js";
import type { ServiceStubs } from "./messages/stubs.js";
import { type Action, compileMethod, type Method } from "./methods.js";
import { formatRoute, overlap, type Route, routesOf } from "./routes.js";

const DEFINITIONS: ServiceStubs[] = [TrashDefinition, HistoryDefinition];

export const ENGINE_SERVICES = DEFINITIONS.map(({ fullName }) => fullName);

export const isEngineMethod = ({ service }: Method): boolean => ENGINE_SERVICES.includes(service);

/** A route gives way to one of the API's own. */
export function engineMethods(
  registry: Registry,
  own: readonly Method[],
  review: Review,
): Method[] {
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

  return DEFINITIONS.flatMap(({ fullName, methods }) =>
    Object.entries(methods).map(([verb, stub]) => {
      const descriptor = registry.getService(fullName)?.method[verb];
      if (!descriptor) throw new Error(`The descriptors lack ${fullName}.${stub.name}`);
      const method = compileMethod(descriptor, stub, { verb } as Action);
      const routes = routesOf(descriptor, (why) => review.refuse(descriptor, why));
      return { ...method, routes: routes.filter((route) => isFree(method, route)) };
    }),
  );
}
