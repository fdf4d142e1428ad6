/** Prints figures as Markdown tables, ready for the docs. */

export function printTable(title: string, header: string[], rows: string[][]): void {
  const lines = [header, header.map(() => "---"), ...rows].map(
    (cells) => `| ${cells.join(" | ")} |`,
  );
  console.log(`\n${title}\n\n${lines.join("\n")}`);
}

export const whole = (value: number): string => Math.round(value).toLocaleString("en-US");
export const tenths = (value: number): string => value.toFixed(1);
export const ratio = (a: number, b: number): string => `${(a / b).toFixed(2)}x`;
