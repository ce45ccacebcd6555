// hyparquet-writer frames the pages and writes the footer. The values are laid out here, straight from typed arrays,
// because its own path allocates for every value and would take longer than all the rest of an export of reads.
import { ByteWriter } from 'hyparquet-writer/src/bytewriter.js';
import { writePageHeader } from 'hyparquet-writer/src/datapage.js';
import { writeMetadata } from 'hyparquet-writer/src/metadata.js';
import { type CategoryColumn, columnLength, type NumberColumn } from '../../dataset/column.ts';
import type { PackedText, TableColumn } from '../../dataset/encoder.ts';
import { bytesOf } from '../safetensors/file.ts';

type FileMetaData = Parameters<typeof writeMetadata>[1];
type ColumnChunk = FileMetaData['row_groups'][number]['columns'][number];
type PageHeader = Parameters<typeof writePageHeader>[1];
type Encoding = 'PLAIN' | 'RLE' | 'RLE_DICTIONARY';

const MAGIC = Buffer.from('PAR1');
const LENGTH_GAP = '    ';

/** A column's present values, encoded. */
interface Values {
  type: 'INT64' | 'DOUBLE' | 'BYTE_ARRAY';
  /** A bit for each row, set where it has a value. */
  present: Uint8Array;
  pieces: Uint8Array[];
  dictionary?: { count: number; bytes: Uint8Array };
}

function byteCount(pieces: Uint8Array[]): number {
  return pieces.reduce((sum, piece) => sum + piece.length, 0);
}

function written(write: (writer: ByteWriter) => void): Uint8Array {
  const writer = new ByteWriter(64);
  write(writer);
  return writer.getBytes();
}

/** The header of one bit-packed run of the RLE hybrid encoding, which counts in groups of eight values. */
function packedRun(groups: number): Uint8Array {
  return written((writer) => writer.appendVarInt(2 * groups + 1));
}

function bitsFor(rows: number): Uint8Array {
  return new Uint8Array(Math.ceil(rows / 8));
}

// A loop has a function to itself. V8 compiles it while it runs, and would otherwise throw that work away at the line after.
function packNumbers(values: Float64Array, integer: boolean, present: Uint8Array, doubles: Float64Array): number {
  const halves = new Int32Array(doubles.buffer);
  let count = 0;
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    if (Number.isNaN(value)) continue;
    present[row >> 3] |= 1 << (row & 7);
    if (integer) {
      halves[2 * count] = value;
      halves[2 * count + 1] = Math.floor(value / 2 ** 32);
    } else doubles[count] = value;
    count++;
  }
  return count;
}

function numberValues({ values, integer = false }: NumberColumn): Values {
  const present = bitsFor(values.length);
  const doubles = new Float64Array(values.length);
  const count = packNumbers(values, integer, present, doubles);
  return { type: integer ? 'INT64' : 'DOUBLE', present, pieces: [bytesOf(doubles.subarray(0, count))] };
}

/** Each text as its length in four bytes, then its UTF-8. All are converted in one call, with gaps for the lengths. */
function plainTexts(texts: string[]): Uint8Array {
  const joined = texts.length > 0 ? LENGTH_GAP + texts.join(LENGTH_GAP) : '';
  const bytes = Buffer.from(joined);
  const ascii = bytes.length === joined.length;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  for (let i = 0, at = 0; i < texts.length; i++) {
    const length = ascii ? texts[i].length : Buffer.byteLength(texts[i]);
    view.setUint32(at, length, true);
    at += LENGTH_GAP.length + length;
  }
  return bytes;
}

function textValues(texts: string[]): Values {
  const present = bitsFor(texts.length);
  let count = 0;
  for (let row = 0; row < texts.length; row++) {
    if (texts[row] === '') continue;
    present[row >> 3] |= 1 << (row & 7);
    count++;
  }
  return { type: 'BYTE_ARRAY', present, pieces: [plainTexts(count < texts.length ? texts.filter(Boolean) : texts)] };
}

/** The dictionary holds only the categories in use. Its indices are packed in whole bytes, which needs no shifting. */
function categoryValues({ codes, categories }: CategoryColumn): Values {
  const present = bitsFor(codes.length);
  const entryOf = new Int32Array(categories.length).fill(-1);
  const used: string[] = [];
  const entries = new Uint32Array(8 * present.length);
  let count = 0;
  for (let row = 0; row < codes.length; row++) {
    const code = codes[row];
    if (code < 0) continue;
    present[row >> 3] |= 1 << (row & 7);
    if (entryOf[code] < 0) entryOf[code] = used.push(categories[code]) - 1;
    entries[count++] = entryOf[code];
  }
  // Not every reader takes indices of 32 bits, and with so many categories a dictionary saves little.
  if (count === 0 || used.length > 2 ** 16) return textValues(Array.from(codes, (code) => categories[code] ?? ''));
  const groups = Math.ceil(count / 8);
  const Narrowest = used.length <= 2 ** 8 ? Uint8Array : Uint16Array;
  const packed = new Narrowest(entries.subarray(0, 8 * groups));
  return {
    type: 'BYTE_ARRAY',
    present,
    pieces: [Uint8Array.of(8 * packed.BYTES_PER_ELEMENT), packedRun(groups), bytesOf(packed)],
    dictionary: { count: used.length, bytes: plainTexts(used) },
  };
}

function packedValues({ count, bytes }: PackedText): Values {
  const present = bitsFor(count).fill(0xff);
  if (count % 8 > 0) present[count >> 3] = (1 << (count % 8)) - 1;
  return { type: 'BYTE_ARRAY', present, pieces: [bytes] };
}

function valuesOf(column: TableColumn): Values {
  if (column.type === 'packed') return packedValues(column);
  if (column.type === 'number') return numberValues(column);
  return column.type === 'text' ? textValues(column.values) : categoryValues(column);
}

function page(header: Omit<PageHeader, `${string}_size`>, body: Uint8Array[]): Uint8Array[] {
  const size = byteCount(body);
  const sized = { ...header, uncompressed_page_size: size, compressed_page_size: size };
  return [written((writer) => writePageHeader(writer, sized)), ...body];
}

function dictionaryPage({ dictionary }: Values): Uint8Array[] {
  if (!dictionary) return [];
  const header = { num_values: dictionary.count, encoding: 'PLAIN' } as const;
  return page({ type: 'DICTIONARY_PAGE', dictionary_page_header: header }, [dictionary.bytes]);
}

function dataPage({ present, pieces }: Values, rows: number, encoding: Encoding): Uint8Array[] {
  const levels = [packedRun(present.length), present];
  const levelsLength = written((writer) => writer.appendUint32(byteCount(levels)));
  const levelEncodings = { definition_level_encoding: 'RLE', repetition_level_encoding: 'RLE' } as const;
  const header = { num_values: rows, encoding, ...levelEncodings };
  return page({ type: 'DATA_PAGE', data_page_header: header }, [levelsLength, ...levels, ...pieces]);
}

/** The pieces of an uncompressed Parquet file with one row group, in order. Missing values become nulls. */
export function encodeParquet(table: [name: string, column: TableColumn][], rows: number): Uint8Array[] {
  const pieces: Uint8Array[] = [MAGIC];
  const schema: FileMetaData['schema'] = [{ name: 'schema', num_children: table.length }];
  const columns: ColumnChunk[] = [];
  let offset = MAGIC.length;
  for (const [name, column] of table) {
    const count = column.type === 'packed' ? column.count : columnLength(column);
    if (count !== rows) throw new Error(`${name} has ${count} values for ${rows} rows.`);
    const values = valuesOf(column);
    const { type } = values;
    const encoding = values.dictionary ? 'RLE_DICTIONARY' : 'PLAIN';
    const dictionary = dictionaryPage(values);
    const chunk = [...dictionary, ...dataPage(values, rows, encoding)];
    const size = byteCount(chunk);
    schema.push({
      name,
      type,
      repetition_type: 'OPTIONAL',
      converted_type: type === 'BYTE_ARRAY' ? 'UTF8' : undefined,
    });
    columns.push({
      file_offset: BigInt(offset),
      meta_data: {
        type,
        encodings: [...new Set<Encoding>(['PLAIN', 'RLE', encoding])],
        path_in_schema: [name],
        codec: 'UNCOMPRESSED',
        num_values: BigInt(rows),
        total_uncompressed_size: BigInt(size),
        total_compressed_size: BigInt(size),
        data_page_offset: BigInt(offset + byteCount(dictionary)),
        dictionary_page_offset: values.dictionary && BigInt(offset),
      },
    });
    pieces.push(...chunk);
    offset += size;
  }
  const group = { columns, total_byte_size: BigInt(offset - MAGIC.length), num_rows: BigInt(rows) };
  const metadata = { version: 1, created_by: 'aliquot', schema, num_rows: group.num_rows, row_groups: [group] };
  return [...pieces, written((writer) => writeMetadata(writer, { ...metadata, metadata_length: 0 })), MAGIC];
}
