/** A definition as the types that ts-proto makes of its protos see it. */

import type { Message } from "../aep/fields.js";
import type { ServiceStubs } from "../model/messages/stubs.js";
import type { Scope } from "./access.js";
import type {
  ApiCode,
  ApiDefinition,
  Listener,
  MethodCall,
  ProtoDefinition,
  ReadTx,
  Tx,
  Write,
} from "./definition.js";

type MethodOf<Service> = Service extends { methods: infer All } ? All[keyof All] : never;

type Decoded<Codec> = Codec extends { decode(input: Uint8Array): infer Value } ? Value : never;

type Kebab<Name, Dash extends string = ""> = Name extends `${infer First}${infer Rest}`
  ? `${First extends Lowercase<First> ? First : `${Dash}${Lowercase<First>}`}${Kebab<Rest, "-">}`
  : "";

/** The singular of the resource that a standard method answers with. */
type SingularOf<Method> = Method extends {
  name: `${"Get" | "Create" | "Update" | "Apply"}${infer Name}`;
  responseType: { decode(input: Uint8Array): { path?: string } };
}
  ? Kebab<Exclude<Name, `Deleted${string}` | `${string}Revision` | "Operation">>
  : never;

type Resources<Service> = {
  [Method in MethodOf<Service> as SingularOf<Method>]: Method extends { responseType: infer Codec }
    ? Decoded<Codec>
    : never;
};

type AnyResource<Service> = Resources<Service>[keyof Resources<Service>];

type Methods<Service> = {
  [Method in MethodOf<Service> as Method extends { name: infer Name extends string }
    ? Name
    : never]: Method extends { requestType: infer Request; responseType: infer Response }
    ? { request: Decoded<Request>; response: Decoded<Response> }
    : never;
};

/** What is left out of a message is zero, at any depth. */
type Sparse<Value> = Value extends Date | Uint8Array | Map<unknown, unknown>
  ? Value
  : Value extends object
    ? { [Key in keyof Value]?: Sparse<Value[Key]> }
    : Value;

// biome-ignore lint/suspicious/noConfusingVoidType: a method with nothing to say need not return
type Answer<Response> = Sparse<Response> | void | Promise<Sparse<Response> | void>;

interface Rules<Resource, Any> {
  initial?: Sparse<Resource>;
  beforeChange?(resource: Resource): void;
  beforeWrite?(write: Write<Resource, Any>): unknown;
}

type OnResource<Service, Request> = {
  [Singular in keyof Resources<Service>]: {
    resource: Singular;
    scope: Scope;
    run(
      target: MethodCall<Request, Tx<AnyResource<Service>>> & {
        resource: Resources<Service>[Singular];
        update(values: Sparse<Resources<Service>[Singular]>): Promise<void>;
        moveTo(requestField: string): Promise<void>;
      },
    ): unknown;
  };
}[keyof Resources<Service>];

type Entry<Service, Method> = Method extends { request: infer Request; response: infer Response }
  ?
      | OnResource<Service, Request>
      | {
          resource?: undefined;
          scope: "read";
          run(call: MethodCall<Request, ReadTx<AnyResource<Service>>>): Answer<Response>;
        }
      | {
          resource?: undefined;
          scope: Exclude<Scope, "read">;
          run(call: MethodCall<Request, Tx<AnyResource<Service>>>): Answer<Response>;
        }
  : never;

type Source = Omit<ProtoDefinition, keyof ApiCode> | Omit<ApiDefinition, keyof ApiCode>;

type Typed<Service> = Source &
  Pick<ApiCode, "tenant"> & {
    rules?: {
      [Singular in keyof Resources<Service>]?: Rules<
        Resources<Service>[Singular],
        AnyResource<Service>
      >;
    };
    customMethods?: object;
    listeners?: Record<string, Listener<AnyResource<Service>>>;
  };

/** Only the names given: of an optional member, `tsc` cannot tell the kind by a missing key. */
type OwnMethods<Service, Names extends string> = {
  customMethods?: {
    [Name in Names]: Entry<Service, Methods<Service>[Name & keyof Methods<Service>]>;
  };
};

/** TypeScript lets an inferred value, and what a function returns, have members to spare. */
type Strays<Given, Known> = Given extends object ? Exclude<keyof Given, keyof Known> : never;

type StraysIn<Given, Service> =
  | Strays<Given, ApiDefinition & ProtoDefinition>
  | (Given extends { rules: infer All }
      ? Strays<All, Resources<Service>> | Strays<All[keyof All], Rules<Message, Message>>
      : never)
  | (Given extends { customMethods: infer All }
      ? {
          [Name in keyof All]: Name extends keyof Methods<Service>
            ? StraysInAnswer<All[Name], Methods<Service>[Name]>
            : Name;
        }[keyof All]
      : never);

type StraysInAnswer<Given, Method> = [Given, Method] extends [
  { resource?: undefined; scope: Scope; run(call: never): infer Result },
  { response: infer Response },
]
  ? Strays<Awaited<Result>, Response>
  : never;

type WithoutStrays<Names> = [Names] extends [never] ? unknown : { misspelt: Names };

/**
 * Gives the definition back as it is. `services` are ts-proto's generic definitions, and are there
 * only so that `tsc` knows the API's resources, methods and fields.
 */
export function defineApi<
  const Service extends ServiceStubs,
  Given extends Typed<Service>,
  Names extends string = never,
>(
  _services: Service | readonly Service[],
  definition: Given & OwnMethods<Service, Names> & WithoutStrays<StraysIn<Given, Service>>,
): ProtoDefinition | ApiDefinition {
  return definition as ProtoDefinition | ApiDefinition;
}
