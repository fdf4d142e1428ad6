export const eraseTrash = (_: unknown) => () => Promise.reject(new Error("unwritten"));
export const extendTrash = (_: unknown) => () => Promise.reject(new Error("unwritten"));
export const restoreTrash = (_: unknown) => () => Promise.reject(new Error("unwritten"));
