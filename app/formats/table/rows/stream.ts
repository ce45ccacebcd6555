// A table's rows a block at a time, for files that are too large to hold as text.
import { createReadStream } from 'node:fs';
import { basename } from 'node:path';
import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import type { Probe } from '../../../dataset/probe.ts';
import { InputError, isCompressionFault } from '../../../runtime/errors.ts';
import { readBytes } from './bytes.ts';
import { charsetOf, decodeText, plainLines } from './charset.ts';
import { detectDelimiter, usualWidth } from './delimiter.ts';
import { type Delimiter, type Row, splitRows } from './rows.ts';
import { readWorkbook } from './workbook.ts';
import { isZip, unzip } from './zip.ts';

const BLOCK = 2 ** 22;
const LONGEST_LINE = 2 ** 24;

export interface RowBlock {
  rows: Row[];
  last: boolean;
}

async function* textBlocks({ path, head, gzipped }: Probe): AsyncGenerator<{ text: string; last: boolean }> {
  const name = basename(path);
  const decoder = new TextDecoder(charsetOf(head));
  const file = createReadStream(path, { highWaterMark: 2 ** 20 });
  let pending = '';
  try {
    for await (const chunk of gzipped ? pipeline(file, createGunzip(), () => undefined) : file) {
      const text = decoder.decode(chunk as Buffer, { stream: true });
      if (text.includes('\0')) throw new InputError(`${name} is not text.`, 'Save it as tab-separated text or CSV.');
      if ((pending += text).length < BLOCK) continue;
      const end =
        1 + (pending.includes('\n') ? pending.lastIndexOf('\n') : pending.lastIndexOf('\r', pending.length - 2));
      if (end > 0) yield { text: plainLines(pending.slice(0, end)), last: false };
      pending = pending.slice(end);
      if (pending.length > LONGEST_LINE)
        throw new InputError(`${name} has a line of over 16 MB.`, 'Check that it is a table.');
    }
  } catch (error) {
    if (!isCompressionFault(error)) throw error;
    throw new InputError(`${name} is cut short or damaged: its compressed data cannot be unpacked.`, 'Copy it again.');
  }
  yield { text: plainLines(pending + decoder.decode()), last: true };
}

/** Numbers in columns are often set apart by spaces alone, and a bar is then part of a name. */
function delimiterOf(text: string): Delimiter {
  const sample = text.replace(/^(#|"?sep=).*\n/gm, '').slice(0, 2 ** 16);
  const likeliest = detectDelimiter(sample);
  const width = (delimiter: Delimiter): number => usualWidth(splitRows(sample, delimiter, '', true)).width;
  return (likeliest === 'pipe' || width(likeliest) < 2) && width('space') > 1 ? 'space' : likeliest;
}

async function zippedRows(bytes: Buffer, name: string): Promise<Row[]> {
  const member = await unzip(bytes, name);
  if (!member) {
    const sheets = await readWorkbook(bytes, name);
    return (sheets.find(({ rows }) => rows.length > 1) ?? sheets.at(0))?.rows ?? [];
  }
  const { text } = decodeText(member, name, {});
  return splitRows(text, delimiterOf(text), name);
}

/** A workbook or a zip archive comes as one block. */
export async function* streamRows(probe: Probe): AsyncGenerator<RowBlock> {
  const name = basename(probe.path);
  if (isZip(probe.head)) {
    yield { rows: await zippedRows(await readBytes(probe.path), name), last: true };
    return;
  }
  let delimiter: Delimiter | undefined;
  let linesBefore = 0;
  for await (const { text, last } of textBlocks(probe)) {
    const rows = splitRows(text, (delimiter ??= delimiterOf(text)), name);
    for (const row of rows) row.line += linesBefore;
    linesBefore += text.split('\n').length - 1;
    yield { rows, last };
  }
}
