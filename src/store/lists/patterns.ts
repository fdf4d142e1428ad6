/** A regular expression that matches just this text. MongoDB takes no NUL in one. */
export const asPattern = (text: string): string =>
  text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&").replaceAll("\0", "\\x00");
