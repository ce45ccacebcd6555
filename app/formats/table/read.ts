import { basename } from 'node:path';
import { type Probe, PROBE_BYTES } from '../../dataset/probe.ts';
import type { Named } from '../../dataset/several/names.ts';
import { InputError } from '../../runtime/errors.ts';
import type { Job } from '../../runtime/job.ts';
import { counted, listed } from '../../runtime/wording.ts';
import { tableFromRows } from './columns/fromRows.ts';
import type { TableOptions } from './options.ts';
import { readBytes } from './rows/bytes.ts';
import { type DecodedText, decodeText } from './rows/charset.ts';
import { detectDelimiter } from './rows/delimiter.ts';
import { findColumns, type Headed } from './rows/header.ts';
import { type Delimiter, delimiters, filledWidth, type Row, splitRows } from './rows/rows.ts';
import { readWorkbook } from './rows/workbook.ts';
import { isZip, unzip } from './rows/zip.ts';
import { holdsRecords } from './sides.ts';
import type { Table } from './table.ts';

/** A file divided into rows, before its header is found. */
interface Sheet {
  rows: Row[];
  /** Its name in a workbook. */
  sheet?: string;
  /** Undefined for a workbook. */
  delimiter?: Delimiter;
  /** Whether the file ends in the middle of a line, as one that was cut short does. */
  openEnded?: boolean;
  warnings: string[];
}

const formats: Record<Delimiter, string> = {
  comma: 'CSV',
  semicolon: 'CSV',
  pipe: 'CSV',
  tab: 'TSV',
  space: 'SMILES list',
};

function textSheet(decoded: DecodedText, name: string, options: TableOptions, partial: boolean): Sheet {
  let { text } = decoded;
  if (text.includes('\0')) throw new InputError(`${name} has binary data in its text.`, 'Copy or save it again.');
  // Excel's own way to name the delimiter.
  const [hint, character] = /^"?sep=(.)"?(?=\n)/i.exec(text) ?? [''];
  text = text.slice(hint.length);
  const hinted = (Object.keys(delimiters) as Delimiter[]).find((key) => delimiters[key] === character);
  const delimiter = options.delimiter ?? hinted ?? detectDelimiter(text);
  const rows = splitRows(text, delimiter, name, partial);
  return { rows, delimiter, openEnded: !partial && !text.endsWith('\n'), warnings: decoded.warnings };
}

/** In a list of SMILES the last column is a name, which may have spaces in it or be left out. */
function joinNames({ names, named, body, warnings }: Headed): Headed {
  const kept = named ? names : [names[0], 'name'].slice(0, names.length);
  const joined = body.map(({ line, cells }) => ({
    line,
    cells: kept.length === 2 ? [cells[0], cells.slice(1).join(' ')] : cells,
  }));
  return { names: kept, named, body: joined, warnings };
}

function faultOf(row: Row, names: string[], named: boolean): string | undefined {
  const width = filledWidth(row);
  if (width > names.length) return `line ${row.line} has ${width} fields, and the table has ${names.length} columns`;
  const isHeader = named && width > 1 && row.cells.every((cell, i) => cell === '' || cell === names[i]);
  return isHeader ? `line ${row.line} repeats the header` : undefined;
}

function toTable(sheet: Sheet, file: string, options: TableOptions): Table {
  const { delimiter } = sheet;
  if (sheet.rows.length === 0) throw new InputError(`${file} is empty.`, 'Check that it was copied or saved whole.');
  const headed = findColumns(sheet.rows, file, options.headerLine);
  const { names, named, body, warnings } = delimiter === 'space' ? joinNames(headed) : headed;

  const short = delimiter && named ? body.filter(({ cells }) => cells.length < names.length) : [];
  if (sheet.openEnded && short.length === 1 && short[0] === body.at(-1)) {
    throw new InputError(
      `${file} is cut short: it ends in the middle of line ${short[0].line}, after ${short[0].cells.length} of ${names.length} fields.`,
      'Copy or download it again.',
    );
  }
  if (short.length > 0) {
    const lines = listed(
      short.map(({ line }) => line),
      3,
    );
    warnings.push(
      `${file} has ${counted(short.length, 'row')} with too few fields (line ${lines}). Their last columns count as missing.`,
    );
  }
  const spanning = body.find(({ cells }) =>
    cells.some((cell) => cell.includes('\n') && cell.split(delimiters[delimiter ?? 'tab']).length > names.length),
  );
  if (spanning) {
    warnings.push(
      `A quoted field that starts on line ${spanning.line} of ${file} seems to take in other rows. Check its quotation marks.`,
    );
  }

  const malformed = new Map<number, string>();
  const rows = body.map((row, index) => {
    const fault = faultOf(row, names, named);
    if (fault) malformed.set(index, fault);
    return fault ? [] : row.cells;
  });
  return tableFromRows({
    ...{ file, names, rows, malformed, options, sheet: sheet.sheet, rowNames: headed.rowNames },
    format: delimiter ? formats[delimiter] : 'xlsx',
    lines: body.map(({ line }) => line),
    warnings: [...sheet.warnings, ...warnings],
    usualDecimal: delimiter ? undefined : 'point',
  });
}

/** Whether a sheet is the one that is looked for. */
type Wanted = (table: Table) => boolean;

/** The named sheet, or the first that is wanted, or the first that holds more than a title. */
function chooseSheet(sheets: Sheet[], name: string, options: TableOptions, wanted?: Wanted): Table {
  const names = listed(
    sheets.map(({ sheet }) => `"${sheet}"`),
    20,
  );
  const filled = sheets.filter(({ rows }) => rows.length > 1);
  const suits = (sheet: Sheet): boolean => {
    // The line of the header was counted on the sheet that is meant, and another may not have it.
    const hasHeader = !options.headerLine || sheet.rows.some(({ line }) => line === options.headerLine);
    return hasHeader && wanted !== undefined && wanted(toTable(sheet, name, options));
  };
  const chosen = options.sheet
    ? sheets.find(({ sheet }) => sheet === options.sheet)
    : ((filled.length > 1 ? filled.find(suits) : undefined) ?? filled[0] ?? sheets[0]);
  if (!chosen) throw new InputError(`${name} has no sheet "${options.sheet ?? ''}".`, `Its sheets are ${names}.`);
  const note = `${name} has the sheets ${names}; "${chosen.sheet}" was read. Choose another with --sheet.`;
  return toTable({ ...chosen, warnings: !options.sheet && filled.length > 1 ? [note] : [] }, name, options);
}

async function parseTable(bytes: Buffer, name: string, options: TableOptions, wanted?: Wanted): Promise<Table> {
  const text = isZip(bytes) ? await unzip(bytes, name) : bytes;
  if (text) return toTable(textSheet(decodeText(text, name, options), name, options, false), name, options);
  const sheets = (await readWorkbook(bytes, name)).map((sheet) => ({ ...sheet, warnings: [] }));
  return chooseSheet(sheets, name, options, wanted);
}

/**
 * The first rows of a file, or undefined if it is not text or a workbook. For telling a file's kind.
 * Of a workbook's sheets, one with `column` is preferred.
 */
export async function peekTable(
  { path, name, head }: Probe,
  options: TableOptions,
  column?: string,
): Promise<Table | undefined> {
  if (isZip(head)) return parseTable(await readBytes(path), name, options, holdsRecords(column));
  const { text } = decodeText(head, name, { charset: options.charset, partial: true });
  if (/(?![\t\n\f])\p{Cc}/u.test(text.replace(/\P{ASCII}/gu, ''))) return undefined;
  const lines = head.length < PROBE_BYTES ? text : text.slice(0, text.lastIndexOf('\n') + 1 || undefined);
  return toTable(textSheet({ text: lines, warnings: [] }, name, options, true), name, options);
}

/** Reads CSV, TSV, a SMILES list or xlsx, packed or not. */
export async function readTable(
  file: string | Named,
  options: TableOptions,
  job: Job,
  wanted?: Wanted,
): Promise<Table> {
  const { path, name } = typeof file === 'string' ? { path: file, name: basename(file) } : file;
  job.progress('Reading the table', 0, 0);
  const bytes = await readBytes(path);
  job.check();
  return parseTable(bytes, name, options, wanted);
}
