/**
 * A proto as its author thinks of it, and random edits to it. Each field and enum value has an
 * `id`, which the proto does not show: it stays through a rename or a new number.
 */

import fc from "fast-check";

export interface Member {
  id: number;
  name: string;
  number: number;
  type: "string" | "int32" | "int64";
  isInputOnly: boolean;
}

export interface Scope {
  members: Member[];
  reserved: number[];
}

/** The resource, a message inside it, and an enum. */
export const SCOPES = ["Shelf", "Part", "Mood"] as const;
export type Version = Record<(typeof SCOPES)[number], Scope>;

const member = (id: number, name: string, number: number): Member => {
  return { id, name, number, type: "string", isInputOnly: false };
};
const twoMembers = (id: number) => ({
  members: [member(id, "a", 1), member(id + 1, "b", 2)],
  reserved: [],
});
export const FIRST: Version = { Shelf: twoMembers(1), Part: twoMembers(3), Mood: twoMembers(5) };

/** Each gets a member that the proto has, and one with a name and a number that it has not. */
const EDITS: Record<string, (members: Member[], one: Member, fresh: Member) => Member[]> = {
  add: (members, _, fresh) => [...members, fresh],
  remove: (members, one) => members.filter((other) => other !== one),
  rename: (members, one, { name }) => changed(members, one, { name }),
  renumber: (members, one, { number }) => changed(members, one, { number }),
  retype: (members, one, { type }) => changed(members, one, { type }),
  mark: (members, one, { name, isInputOnly }) => changed(members, one, { name, isInputOnly }),
  insert: (members, one, fresh) => [
    ...changed(members, one, { number: fresh.number }),
    { ...fresh, number: one.number },
  ],
  swap: (members, one) => {
    const other = members.find((candidate) => candidate !== one) ?? one;
    return changed(changed(members, one, { number: other.number }), other, { number: one.number });
  },
};

const changed = (members: Member[], one: Member, change: Partial<Member>) =>
  members.map((other) => (other === one ? { ...one, ...change } : other));

/** So few that they keep being used again. */
const NAMES = ["a", "b", "c", "d"];
const NUMBERS = [1, 2, 3, 4, 5];

const pick = fc.nat(11);
export const randomStep = fc.record({
  kind: fc.constantFrom(...Object.keys(EDITS), "add", "add", "rename", "rollback", "rollback"),
  target: pick,
  name: pick,
  number: pick,
  type: fc.constantFrom("string", "string", "string", "string", "int32", "int64"),
  isInputOnly: fc.boolean(),
  /** Whether the author reserves the numbers that fall free. */
  reserves: fc.boolean(),
  /** Which of the instances that still run writes next. */
  writer: pick,
});

const at = <T>(items: T[], index: number): T => items[index % items.length];

/** What follows the last of the versions that were served, if the step applies to it. */
export function nextVersion(served: Version[], scopeName: keyof Version, step, id: number) {
  if (step.kind === "rollback") return at(served, step.target);
  const last = served.at(-1);
  const { members, reserved } = last[scopeName];
  const [names, numbers] = [
    NAMES.filter((name) => members.every((one) => one.name !== name)),
    NUMBERS.filter((number) => members.every((one) => one.number !== number)),
  ];
  if (names.length === 0 || (members.length === 0 && step.kind !== "add")) return undefined;
  const fresh = {
    ...member(id, at(names, step.name), at(numbers, step.number)),
    ...(scopeName !== "Mood" && { type: step.type, isInputOnly: step.isInputOnly }),
  };
  // The same name with the same number is the same member come back: no proto could say otherwise.
  const earlier = served.flatMap((version) => version[scopeName].members);
  const edited = EDITS[step.kind](members, at(members, step.target), fresh).map((one) => {
    const same = earlier.findLast(({ name, number }) => name === one.name && number === one.number);
    return { ...one, id: same?.id ?? one.id };
  });
  const freed = step.reserves ? members.map(({ number }) => number) : [];
  const isFree = (number: number) => edited.every((one) => one.number !== number);
  return {
    ...last,
    [scopeName]: { members: edited, reserved: [...reserved, ...freed].filter(isFree) },
  };
}

export function spell({ members, reserved }: Scope): string {
  const fields = members.map(
    ({ type, name, number, isInputOnly }) =>
      `${type} ${name} = ${number}${isInputOnly ? " [INPUT_ONLY]" : ""};`,
  );
  return [...fields, ...reserved.map((number) => `reserved ${number};`)].join(" ");
}
