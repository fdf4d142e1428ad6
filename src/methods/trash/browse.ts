export const describeTrash = (_: unknown) => () => Promise.reject(new Error("unwritten"));
export const getTrashEntry = (_: unknown) => () => Promise.reject(new Error("unwritten"));
export const listTrash = (_: unknown) => () => Promise.reject(new Error("unwritten"));
export const listTrashContents = (_: unknown) => () => Promise.reject(new Error("unwritten"));
export const summarizeTrash = (_: unknown) => () => Promise.reject(new Error("unwritten"));
