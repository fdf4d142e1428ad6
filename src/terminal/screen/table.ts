/** Rows as lines that fit a width. No cell is ever cut: half a path is of no use to anyone. */

import stringWidth from "string-width";
import { printable, wrap } from "./text.js";

export interface Column<Row> {
  title: string;
  cell(row: Row): string;
  /** Columns that have this are left out to make room, the highest first. */
  spare?: number;
  /** Words the cell for the narrow layout, which has no titles. Without this it is left out. */
  phrase?(cell: string): string;
}

export const asItIs = (cell: string): string => cell;

interface Layout {
  heading: string | undefined;
  lines: string[];
}

const GAP = "  ";
const NARROWEST_VALUE = 24;

const pad = (text: string, width: number): string => text + " ".repeat(width - stringWidth(text));

const widest = (texts: string[]): number =>
  texts.reduce((most, text) => Math.max(most, stringWidth(text)), 0);

const indented = (text: string, width: number): string[] =>
  wrap(text, width - GAP.length).map((line) => GAP + line);

/** Where the columns do not fit, the first has a line of its own, and the others go below it. */
export function layOutTable<Row>(columns: Column<Row>[], rows: Row[], width: number): Layout {
  const filled = columns.map((column) => {
    const cells = rows.map((row) => printable(column.cell(row)));
    return { ...column, cells, width: widest([column.title, ...cells]) };
  });
  // A program that reads a pipe counts on every column being there.
  const used = filled.filter(({ cells }) => !Number.isFinite(width) || cells.some(Boolean));
  const ranks = used.map(({ spare = 0 }) => spare).sort((a, b) => b - a);
  const shown = ranks
    .map((rank) => used.filter(({ spare = 0 }) => spare <= rank))
    .find((some) => some.reduce((sum, one) => sum + one.width + GAP.length, -GAP.length) <= width);
  if (shown) {
    const line = (textOf: (column: (typeof filled)[number]) => string): string =>
      shown
        .map((column) => pad(textOf(column), column.width))
        .join(GAP)
        .trimEnd();
    return {
      heading: line(({ title }) => title),
      lines: rows.map((_, index) => line(({ cells }) => cells[index] || "-")),
    };
  }
  const [first, ...others] = filled;
  const lines = rows.flatMap((_, index) => {
    const phrases = others.map(({ cells, phrase }) => cells[index] && phrase?.(cells[index]));
    const details = phrases.filter(Boolean).join(", ");
    return [
      ...wrap(first?.cells[index] ?? "", width),
      ...(details ? indented(details, width) : []),
    ];
  });
  return { heading: undefined, lines };
}

/** Labels with their values beside them, or below them where there is no room. */
export function layOutFacts(facts: [label: string, value: string][], width: number): string[] {
  const safe = facts.map(([label, value]) => [printable(label), printable(value)] as const);
  const margin = widest(safe.map(([label]) => label)) + GAP.length;
  return safe.flatMap(([label, value]) =>
    width - margin < NARROWEST_VALUE
      ? [...wrap(label, width), ...indented(value, width)]
      : wrap(value, width - margin).map((line, index) => pad(index ? "" : label, margin) + line),
  );
}
