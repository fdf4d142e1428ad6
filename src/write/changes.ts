/** The changes that a `Writer` makes. Apart from it, since its hooks are given them in turn. */

import type { Message } from "../aep/fields.js";
import type { Lookup } from "../call/lookup.js";
import type { Service } from "../call/service.js";
import type { Address } from "../model/resources.js";
import type {
  Budget,
  DeletedRow,
  LivePlace,
  Past,
  Place,
  Transaction,
  Turn,
} from "../store/index.js";

/** Gives the whole resource as it is to be, from how it is or how a new one starts. */
export type Edit = (base: Message) => Message;

export interface SaveOptions {
  evenIfUnchanged?: boolean;
  /**
   * The `update` of a custom method. Its very job may be what `beforeChange` forbids to others, and
   * values that break the proto's rules are its fault, not its caller's.
   */
  isByMethod?: boolean;
  /** For an import. */
  past?: Past;
}

export interface Changes {
  readonly service: Service;
  readonly transaction: Transaction;
  readonly lookup: Lookup;
  readonly budget: Budget;
  readonly turn: Turn;
  save(place: Place, edit: Edit, options?: SaveOptions): Promise<LivePlace>;
  move(from: LivePlace, to: Address): Promise<LivePlace>;
  delete(place: LivePlace, force: boolean): Promise<DeletedRow>;
  undelete(from: Place, deletion: DeletedRow, to: Place, renamedBy?: string): Promise<LivePlace>;
  /** If the work throws, its changes are taken back, and no earlier ones. */
  attempt<T>(work: () => Promise<T>): Promise<T>;
}
