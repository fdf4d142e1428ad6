/** Replaces a method, and stops the server if there is no longer one of that name. */
export function patch<Self extends object, Args extends unknown[], Result>(
  prototype: Self,
  name: string,
  replacement: (self: Self, original: (...args: Args) => Result, ...args: Args) => Result,
) {
  const original: unknown = Reflect.get(prototype, name);
  if (typeof original !== "function") {
    throw new Error(`${prototype.constructor.name}.${name} is gone: update this mutant.`);
  }
  Reflect.set(prototype, name, function (this: Self, ...args: Args) {
    return replacement(this, original.bind(this), ...args);
  });
}
