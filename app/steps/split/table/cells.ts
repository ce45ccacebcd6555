export const HEADER = 'index,id,split,reason';

/** A spreadsheet takes these for the start of a formula. An apostrophe before one is escaped too, so it can be undone. */
const FORMULA = /^'*[=+\-@\t\r]/;

export function defused(text: string): string {
  return FORMULA.test(text) ? `'${text}` : text;
}

export function restored(cell: string): string {
  return cell.startsWith("'") && FORMULA.test(cell) ? cell.slice(1) : cell;
}

export function csvCell(text: string): string {
  const safe = defused(text);
  return /[",\r\n;\t]|^\s|\s$/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}
