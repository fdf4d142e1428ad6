/** What every part of the page knows once the server has let the caller in. */

import { createContext } from "preact";
import { useContext } from "preact/hooks";
import type { Description } from "../../src/trash-client/messages.js";
import { counted } from "../../src/trash-client/words.js";
import type { Trash } from "../api/trash.js";

export class Session {
  private readonly clockOffset: number;

  constructor(
    readonly trash: Trash,
    readonly description: Description,
  ) {
    this.clockOffset = Date.parse(description.read_time) - Date.now();
  }

  /** By the database's clock, which is the one that stamps and expires deletions. */
  now(): number {
    return Date.now() + this.clockOffset;
  }

  may(scope: "restore" | "purge"): boolean {
    return this.description.scopes.includes(scope);
  }

  /** Such as `book edition`. */
  nameOf(type: string, form: "singular" | "plural" = "singular"): string {
    const found = this.description.resource_types.find((one) => one.resource_type === type);
    return found?.[form].replaceAll("-", " ") ?? type;
  }

  /** Such as `3 books`. */
  countOf(type: string, count: number): string {
    return counted(count, this.nameOf(type), this.nameOf(type, "plural"));
  }
}

export const SessionContext = createContext<Session | undefined>(undefined);

export function useSession(): Session {
  const session = useContext(SessionContext);
  if (!session) throw new Error("There is no session yet");
  return session;
}
