/** Tells what serves each method: the API's own code, the engine by its name, or nothing. */

import type { DescMethod, DescService } from "@bufbuild/protobuf";
import { hasDefaults } from "../aep/field-defaults.js";
import { type OwnCode, ownVerbOf } from "./checks/own-code.js";
import { label, type Review } from "./checks/review.js";
import { checkSignature, signaturesByName } from "./checks/signatures.js";
import { type Codecs, checkStubOptions, type ServiceStubs } from "./messages/stubs.js";
import { messageType } from "./messages/types.js";
import { type Action, compileMethod, type Method } from "./methods.js";
import type { Resource } from "./resources.js";
import { formatRoute, routesOf } from "./routes.js";

export function findMethods(
  services: readonly DescService[],
  resources: readonly Resource[],
  { service: stubs, customMethods = {} }: OwnCode & { service?: ServiceStubs },
  review: Review,
): Method[] {
  const signatures = signaturesByName(resources);

  function actionOf(method: DescMethod): Action {
    const isOwn = Object.hasOwn(customMethods, method.name);
    const signature = signatures.get(method.name);
    if (method.methodKind !== "unary" && (isOwn || signature)) {
      review.refuse(method, "streaming is not supported");
    }
    if (isOwn) return { verb: ownVerbOf(customMethods[method.name]) };
    if (!signature) {
      const unary = "it is no standard method, and customMethods lacks it";
      const why = method.methodKind === "unary" ? unary : "streaming is not supported";
      review.notice(`${label(method)} answers UNIMPLEMENTED: ${why}.`);
      return { verb: "unimplemented" };
    }
    checkSignature(method, signature, review);
    return signature.action;
  }

  const methods = services
    .flatMap((service) => service.methods)
    .map((descriptor) => {
      const action = actionOf(descriptor);
      const isServed = action.verb !== "unimplemented";
      const hasStubs = isServed && descriptor.parent.typeName === stubs?.fullName;
      const stub = hasStubs ? stubsOf(descriptor, stubs, review) : undefined;
      const routes = routesOf(descriptor, (why) => {
        if (isServed) review.refuse(descriptor, why);
        else review.notice(`${label(descriptor)} is not routed: ${why}.`);
      });
      return { ...compileMethod(descriptor, stub, action), routes };
    });
  noteSharedRoutes(methods, review);
  return methods;
}

function stubsOf(method: DescMethod, stubs: ServiceStubs, review: Review): Codecs | undefined {
  const stub = Object.values(stubs.methods).find(({ name }) => name === method.name);
  if (!stub) return review.refuse(method, "the stubs lack it; generate them again");
  const [request, response] = [messageType(method.input), messageType(method.output)];
  if (!hasDefaults(request)) checkStubOptions(request, stub.requestType, review);
  // ts-proto holds an unset field as its default, and so could not send a zero that is set.
  if (hasDefaults(response)) return undefined;
  checkStubOptions(response, stub.responseType, review);
  return stub;
}

/** What the HTTP port serves beside any API. */
const PAGES = /^\w+ \/(console|docs|healthz|metrics|readyz)$/;

function noteSharedRoutes(methods: readonly Method[], review: Review): void {
  const owners = new Map<string, Method>();
  for (const method of methods) {
    for (const route of method.routes.map(formatRoute)) {
      if (PAGES.test(route)) review.notice(`${label(method.descriptor)} loses ${route} to a page.`);
      const owner = owners.get(route) ?? method;
      owners.set(route, owner);
      if (owner === method) continue;
      review.notice(`${label(method.descriptor)} loses the route ${route} to ${owner.name}.`);
    }
  }
}
