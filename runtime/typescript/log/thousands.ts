// A spreadsheet may write 1003 as "1,003" or "1.003". The reader takes either mark for a decimal one.
import type { Cells } from "./layout.js";

const groupedThousand = /^[-+]?[1-9]\d{0,2}[.,]\d{3}$/;

/** One of a sensor's cells, if every mark among them could be a thousands mark and whole hundreds stand beside them. */
export function doubtfulThousands(rows: readonly Cells[], positions: readonly number[]): string | undefined {
  let marked: string | undefined;
  let hasHundreds = false;
  for (const { cells } of rows) {
    for (const position of positions) {
      const text = cells[position] ?? "";
      if (groupedThousand.test(text)) marked ??= text;
      else if (/[.,]/.test(text)) return undefined;
      else hasHundreds ||= /^[-+]?[1-9]\d\d$/.test(text);
    }
  }
  return hasHundreds ? marked : undefined;
}

/** Whether a cell would be a number without its thousands marks, as `1,003.5` and `1 003` would. */
export const hasThousandsMark = (cell: string): boolean =>
  /^[-+]?[1-9]\d{0,2}(?:[.,'’\s]\d{3})+(?:[.,]\d+)?$/.test(cell);
