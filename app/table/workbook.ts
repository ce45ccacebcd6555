import { InputError } from '../runtime/errors.ts';
import { listed } from '../runtime/wording.ts';
import { tooLarge, unpackedLimit } from './bytes.ts';
import { type Row, withoutBlanks } from './rows.ts';

export function isZip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] === 3 && bytes[3] === 4;
}

function cellText(value: unknown): string {
  if (value instanceof Date) return value.toISOString().replace(/(T00:00:00)?\.000Z$/, '');
  return String(value ?? '').trim();
}

async function readSheets(bytes: Buffer, name: string): Promise<{ sheet: string; data: unknown[][] }[]> {
  const [{ unzipSync }, { default: readWorkbook }] = await Promise.all([
    import('fflate'),
    import('read-excel-file/universal'),
  ]);
  const limit = unpackedLimit(bytes.length);
  let unpacked = 0;
  try {
    unzipSync(bytes, { filter: ({ originalSize }) => ((unpacked += originalSize), false) });
    if (unpacked <= limit) return await readWorkbook(new Uint8Array(bytes).buffer);
  } catch {
    throw new InputError(
      `${name} is a zip archive, but not a whole xlsx workbook.`,
      'Unpack it, or save it again as xlsx or CSV.',
    );
  }
  throw tooLarge(name, limit);
}

/** The rows of the named sheet, or of the first that holds more than a title. */
export async function readWorkbookRows(
  bytes: Buffer,
  name: string,
  wanted?: string,
): Promise<{ rows: Row[]; warnings: string[] }> {
  const sheets = (await readSheets(bytes, name)).map(({ sheet, data }) => ({
    sheet,
    rows: withoutBlanks(data.map((cells, i) => ({ line: i + 1, cells: cells.map(cellText) }))),
  }));
  const tables = sheets.filter(({ rows }) => rows.length > 1);
  const chosen = wanted ? sheets.find(({ sheet }) => sheet === wanted) : (tables[0] ?? sheets[0]);
  const names = listed(
    sheets.map(({ sheet }) => `"${sheet}"`),
    20,
  );
  if (!chosen) throw new InputError(`${name} has no sheet "${wanted ?? ''}".`, `Its sheets are ${names}.`);
  const note = `${name} has the sheets ${names}; "${chosen.sheet}" was read. Choose another with --sheet.`;
  return { rows: chosen.rows, warnings: !wanted && tables.length > 1 ? [note] : [] };
}
