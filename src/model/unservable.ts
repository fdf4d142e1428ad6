/** A proto that the engine cannot serve stops the start, with the element and the remedy. */
export const unservable = (element: string, why: string): Error =>
  new Error(`Cannot serve ${element}: ${why}.`);
