import { InputError, messageOf } from '../../../runtime/errors.ts';
import { type Row, withoutBlanks } from './rows.ts';

function cellText(value: unknown): string {
  if (value instanceof Date) return value.toISOString().replace(/(T00:00:00)?\.000Z$/, '');
  return String(value ?? '').trim();
}

/** The sheets of an xlsx file, in order. */
export async function readWorkbook(bytes: Buffer, name: string): Promise<{ sheet: string; rows: Row[] }[]> {
  const { default: readSheets } = await import('read-excel-file/universal');
  try {
    return (await readSheets(new Uint8Array(bytes).buffer)).map(({ sheet, data }) => ({
      sheet,
      rows: withoutBlanks(data.map((cells, i) => ({ line: i + 1, cells: cells.map(cellText) }))),
    }));
  } catch (error) {
    // The library does not tell a damaged workbook from one that it does not understand.
    throw new InputError(
      `Aliquot could not read the workbook ${name} (${messageOf(error).slice(0, 200)}).`,
      'If a spreadsheet program opens it, save it from there as CSV.',
    );
  }
}
