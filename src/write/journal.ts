/** Gives an account of each change that a `Writer` makes: to the history, and to the audit log. */

import type { AuditEvent } from "../call/audit.js";
import { auditOf } from "../call/audit.js";
import type { Resource } from "../model/resources.js";
import type {
  DeletedRow,
  DeletionStub,
  LivePlace,
  LiveRow,
  Place,
  Site,
  Transaction,
} from "../store/index.js";
import { history } from "../store/index.js";

type Facts = Omit<history.ChangeFacts, keyof history.Cause>;

export class Journal {
  /** To be logged once the transaction has committed. */
  readonly audit: AuditEvent[] = [];
  private undone: history.ChangeRow | undefined;

  constructor(
    private readonly transaction: Transaction,
    readonly cause: history.Cause,
  ) {}

  /** Whatever the work does to the resource of this change takes the change back. */
  async undoing<T>(change: history.ChangeRow, work: () => Promise<T>): Promise<T> {
    this.undone = change;
    try {
      return await work();
    } finally {
      this.undone = undefined;
    }
  }

  undoneOf(uid: string): history.ChangeRow | undefined {
    return this.undone?.uid === uid ? this.undone : undefined;
  }

  saved(place: LivePlace, before: LiveRow | undefined, by_method: boolean | undefined): void {
    if (!this.transaction.history.isOn) return;
    const { resource, row } = place;
    const { uid } = row;
    const site = history.siteOf(place);
    if (!before) {
      this.record({ resource, site, arrival: row }, { kind: "CREATE", uid });
      return;
    }
    const values = history.changedValues(resource, before, row);
    this.record(
      { resource, site },
      { kind: "UPDATE", uid, ...values, by_method: by_method || undefined },
    );
  }

  moved(from: Place, to: LivePlace): void {
    const happening = {
      resource: to.resource,
      site: history.siteOf(to),
      from: history.siteOf(from),
    };
    this.record(happening, { kind: "MOVE", uid: to.row.uid });
  }

  deleted(place: Place, deletion: DeletedRow): void {
    const { resource } = place;
    const { uid, deletion_id } = deletion;
    const site = history.siteOf(place);
    this.record({ resource, site }, { kind: "DELETE", uid, deletion_id });
    this.log(auditOf("delete", resource, site.path, deletion));
  }

  /**
   * An imported row that is not live: it was made and, if it is a deletion, then deleted. Under
   * another deletion it is no part of the history, and only listeners hear of it.
   */
  buried(place: LivePlace, isHidden: boolean): void {
    const { row } = place;
    const { uid, deletion_id, _live_etag: etag = row.etag } = row as LiveRow & Partial<DeletedRow>;
    const happening = { resource: place.resource, site: history.siteOf(place) };
    const tell = (what: history.Happening, facts: Facts): void =>
      isHidden
        ? this.transaction.history.announce(what, { ...facts, ...this.cause })
        : this.record(what, facts);
    tell({ ...happening, arrival: { ...row, etag } }, { kind: "CREATE", uid });
    if (deletion_id) tell(happening, { kind: "DELETE", uid, deletion_id, imported: true });
  }

  undeleted(old: Place, deletion: DeletedRow, to: LivePlace): void {
    const { resource, row } = to;
    const site = history.siteOf(to);
    const from = old.key === to.key ? undefined : history.siteOf(old);
    this.record({ resource, site, from, arrival: row }, { kind: "UNDELETE", uid: row.uid });
    this.log(auditOf("undelete", resource, site.path, deletion));
  }

  erased(resource: Resource, site: Site, row: LiveRow | DeletionStub): void {
    this.record({ resource, site }, { kind: "ERASE", uid: row.uid });
    this.log(auditOf("purge", resource, site.path, row));
  }

  /** No resource changes, so the history has no word of it. */
  extended(resource: Resource, { path }: Site, deletion: DeletedRow, expire_time: Date): void {
    this.log({ ...auditOf("extend", resource, path, deletion), expire_time });
  }

  private record(happening: history.Happening, facts: Facts): void {
    const { history } = this.transaction;
    const reverts = this.undoneOf(facts.uid)?._id;
    if (history.isOn) history.record(happening, Object.assign(facts, this.cause, { reverts }));
  }

  private log(event: AuditEvent): void {
    this.audit.push(event);
    this.transaction.onDiscard(() => this.audit.pop());
  }
}
