/** A tree is what one history is about: a publisher, or two stores for items to move between. */

export interface Level {
  type: string;
  body: string;
  plural: string;
  /** Holds the value of each write. */
  field: string;
  required?: object;
}

const LEVELS: Record<Family, Level[]> = {
  publisher: [
    { type: "Publisher", body: "publisher", plural: "publishers", field: "description" },
    { type: "Book", body: "book", plural: "books", field: "title" },
    { type: "BookEdition", body: "bookEdition", plural: "editions", field: "displayName" },
  ],
  store: [
    { type: "Store", body: "store", plural: "stores", field: "name" },
    { type: "Item", body: "item", plural: "items", field: "condition", required: { price: 1 } },
  ],
};

export type Family = "publisher" | "store";

let trees = 0;

/** Every fourth is of stores. */
export const newTreeName = () => `${trees % 4 === 3 ? "store" : "publisher"}-${trees++}`;

export const familyOf = (tree: string): Family =>
  tree.startsWith("store") ? "store" : "publisher";

export const levelsOf = (tree: string) => LEVELS[familyOf(tree)];

export const rootsOf = (tree: string) =>
  familyOf(tree) === "store" ? [`${tree}-a`, `${tree}-b`] : [tree];
