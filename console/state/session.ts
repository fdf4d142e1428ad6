/** What every part of the page knows once the server has let the caller in. */

import { createContext } from "preact";
import { useContext } from "preact/hooks";
import type { Ledger } from "../../src/recovery/ledger.js";
import { HISTORY, TRASH } from "../../src/recovery/ledger.js";
import type { Description, HistoryDescription } from "../../src/recovery/messages.js";
import { counted } from "../../src/recovery/words.js";
import { Failure } from "../api/http.js";
import type { Server } from "../api/server.js";

export class Session {
  private readonly clockOffset: number;

  constructor(
    readonly server: Server,
    readonly description: Description,
    readonly history: HistoryDescription | Failure,
  ) {
    this.clockOffset = Date.parse(description.read_time) - Date.now();
  }

  /** By the database's clock, which is the one that stamps and expires deletions. */
  now(): number {
    return Date.now() + this.clockOffset;
  }

  may(scope: "restore" | "purge" | "write"): boolean {
    return this.description.scopes.includes(scope);
  }

  typesOf(ledger: Ledger): Description["resource_types"] {
    if (ledger === TRASH) return this.description.resource_types;
    return this.history instanceof Failure ? [] : this.history.resource_types;
  }

  /** Such as `book edition`. */
  nameOf(type: string, form: "singular" | "plural" = "singular"): string {
    const found = [...this.typesOf(TRASH), ...this.typesOf(HISTORY)].find(
      (one) => one.resource_type === type,
    );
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
