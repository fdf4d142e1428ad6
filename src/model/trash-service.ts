/** The methods of `undelete.v1.Trash`, which is served beside every API. */

import type { Registry } from "@bufbuild/protobuf";
import { TrashDefinition } from "../../gen/undelete/v1/trash.js";
import { type Action, compileMethod, type Method } from "./methods.js";
import { formatRoute, overlap, type Route } from "./routes.js";

export const TRASH_SERVICE = TrashDefinition.fullName;

export interface TrashService {
  methods: Method[];
  /** A line for each route that gave way to one of the API's own. */
  notices: string[];
}

export function trashService(registry: Registry, own: readonly Method[]): TrashService {
  const notices: string[] = [];

  function isFree({ name, action }: Method, route: Route): boolean {
    const rival = own.find(({ routes }) => routes.some((other) => overlap(route, other)));
    // An API that declares the operation methods itself serves the very same thing there.
    if (rival && rival.action.verb !== action.verb) {
      notices.push(
        `${name} is served only over gRPC: ${formatRoute(route)} belongs to ${rival.name}.`,
      );
    }
    return rival === undefined;
  }

  const methods = Object.entries(TrashDefinition.methods).map(([verb, stub]) => {
    const descriptor = registry.getService(TRASH_SERVICE)?.method[verb];
    if (!descriptor) throw new Error(`The descriptors lack ${TRASH_SERVICE}.${stub.name}`);
    const method = compileMethod(descriptor, stub, { verb } as Action);
    return { ...method, routes: method.routes.filter((route) => isFree(method, route)) };
  });
  return { methods, notices };
}
