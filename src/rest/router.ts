/** Finds the method for a request among the routes that the protos declare. */

import type { Method } from "../model/methods.js";
import { allSegments, type Route } from "../model/routes.js";
import { methodNotAllowed, routeNotFound } from "./http-errors.js";
import { percentDecode } from "./request/url.js";

export interface Binding {
  method: Method;
  route: Route;
}

export interface Match extends Binding {
  /** The value of the route's variable. */
  captured: string;
}

const shapeOf = (length: number, verb: string): string => `${length}:${verb}`;

const fits = (pattern: readonly string[], segments: readonly string[], start: number): boolean =>
  pattern.every((wanted, index) => wanted === "*" || wanted === segments[start + index]);

export class Router {
  private readonly byShape = new Map<string, Binding[]>();
  private readonly verbs = new Set<string>();

  constructor(methods: readonly Method[]) {
    for (const method of methods) {
      for (const route of method.routes) {
        const shape = shapeOf(allSegments(route).length, route.verb);
        this.byShape.set(shape, [...(this.byShape.get(shape) ?? []), { method, route }]);
        this.verbs.add(route.verb);
      }
    }
  }

  match(httpMethod: string, path: string): Match {
    const { segments, verb } = this.split(path);
    const candidates = this.fitting(segments, verb);
    if (candidates.length === 0) throw routeNotFound(path);
    const wanted = httpMethod === "HEAD" ? "GET" : httpMethod;
    const found = candidates.find(({ route }) => route.httpMethod === wanted);
    if (!found) {
      const allowed = candidates.map(({ route }) => route.httpMethod);
      throw methodNotAllowed(allowed.flatMap((one) => (one === "GET" ? [one, "HEAD"] : one)));
    }
    const { method, route } = found;
    const start = route.prefix.length;
    const captured = segments.slice(start, start + (route.variable?.length ?? 0)).join("/");
    return { method, route, captured };
  }

  /** Whether any route has this path, with whatever HTTP method. */
  serves(path: string): boolean {
    const { segments, verb } = this.split(path);
    return this.fitting(segments, verb).length > 0;
  }

  private fitting(segments: string[], verb: string): Binding[] {
    return (this.byShape.get(shapeOf(segments.length, verb)) ?? []).filter(
      ({ route }) =>
        fits(route.prefix, segments, 0) && fits(route.segments, segments, route.prefix.length),
    );
  }

  /** Splits first and decodes after, so that `%2F` is never a separator. */
  private split(path: string): { segments: string[]; verb: string } {
    const trimmed = path.slice(1, path.endsWith("/") ? -1 : undefined);
    const [suffix = "", colon, word = ""] = /(:|%3A)([\w-]+)$/i.exec(trimmed) ?? [];
    const hasVerb = colon === ":" || (colon !== undefined && this.verbs.has(word));
    const segments = (hasVerb ? trimmed.slice(0, -suffix.length) : trimmed)
      .split("/")
      .map((segment) => percentDecode(segment).replaceAll("/", "%2F"));
    return { segments, verb: hasVerb ? word : "" };
  }
}
