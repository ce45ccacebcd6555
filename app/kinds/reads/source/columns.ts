import type { CategoryColumn, Column, ColumnInfo, NumberColumn } from '../../../dataset/column.ts';
import { FLAG } from '../../../formats/sam/flags.ts';
import type { Contig } from '../../../formats/sam/region.ts';
import type { Job } from '../../../runtime/job.ts';
import { blockColumn } from '../../../steps/split/spans/column.ts';
import type { Catalogue, ReadGroup } from './catalogue.ts';
import type { Excerpt } from './excerpt.ts';
import { type FieldName, readField } from './fields.ts';
import { meanQualityColumn } from './measures.ts';

export interface ColumnSource {
  whole: Excerpt;
  catalogue: Catalogue;
  contigs: Contig[];
  /** Unless the recipe's split states another. */
  blockSize: number;
}

export interface ReadColumn extends ColumnInfo {
  read(job: Job): Column | Promise<Column>;
}

/** One field of every record. */
export function wholeField<T extends Int32Array | Uint32Array | Float64Array>(
  whole: Excerpt,
  name: FieldName,
  into: T,
): T {
  for (const part of whole.parts) into.set(readField(whole.store, part, name), part.first);
  return into;
}

/** Replaces each code by that of its name, in place. Only the names that occur become categories, in their order. */
function categorise(codes: Int32Array, names: (string | undefined)[], order?: 'sorted'): CategoryColumn {
  const occurs = new Uint8Array(names.length);
  for (let row = 0; row < codes.length; row++) if (codes[row] >= 0) occurs[codes[row]] = 1;
  const categories = [
    ...new Set(names.filter((name, code): name is string => name !== undefined && occurs[code] === 1)),
  ];
  if (order) categories.sort();
  const ranks = new Map<string | undefined, number>(categories.map((name, rank) => [name, rank]));
  const recoded = Int32Array.from(names, (name) => ranks.get(name) ?? -1);
  for (let row = 0; row < codes.length; row++) if (codes[row] >= 0) codes[row] = recoded[codes[row]];
  return { type: 'category', codes, categories };
}

const STRANDS = ['+', '-'];
const ALIGNMENTS = ['primary', 'secondary', 'supplementary', 'duplicate', 'unmapped'] as const;

function alignmentCode(flag: number): number {
  for (let code = ALIGNMENTS.length - 1; code > 0; code--) {
    if (flag & FLAG[ALIGNMENTS[code] as keyof typeof FLAG]) return code;
  }
  return 0;
}

function strandCode(flag: number): number {
  return flag & FLAG.unmapped ? -1 : Number((flag & FLAG.reverse) !== 0);
}

/** Their ids, with the sample where files give one id to several. */
function groupNames(groups: ReadGroup[]): string[] {
  const uses = new Map<string, number>();
  for (const { id } of groups) uses.set(id, (uses.get(id) ?? 0) + 1);
  return groups.map(({ id, sample = 'no sample' }) => (uses.get(id) === 1 ? id : `${id} (${sample})`));
}

export function blocksOf({ whole, catalogue, contigs, blockSize }: ColumnSource): CategoryColumn {
  const field = (name: FieldName): Int32Array => wholeField(whole, name, new Int32Array(catalogue.length));
  return blockColumn(field('contig'), field('start'), contigs, blockSize);
}

export function readColumns(source: ColumnSource): ReadColumn[] {
  const { whole, catalogue, contigs } = source;
  const { length, readGroups } = catalogue;
  const field = (name: FieldName): Int32Array => wholeField(whole, name, new Int32Array(length));
  const numbers = (name: FieldName): NumberColumn => {
    const values = wholeField(whole, name, new Float64Array(length));
    for (let row = 0; row < length; row++) if (values[row] < 0) values[row] = NaN;
    return { type: 'number', values, integer: true };
  };
  const category = (name: string, read: () => CategoryColumn): ReadColumn => ({ name, type: 'category', read });
  const number = (name: string, read: ReadColumn['read']): ReadColumn => ({ name, type: 'number', read });
  const samples = readGroups.map(({ sample }) => sample);

  return [
    category('chromosome', () =>
      categorise(
        field('contig'),
        contigs.map(({ name }) => name),
      ),
    ),
    number('mapq', () => numbers('mapq')),
    number('length', () => numbers('length')),
    number('mean_quality', (job) => meanQualityColumn(whole, length, job)),
    ...(samples.some(Boolean) ? [category('sample', () => categorise(field('readGroup'), samples, 'sorted'))] : []),
    ...(readGroups.length > 0
      ? [category('read_group', () => categorise(field('readGroup'), groupNames(readGroups), 'sorted'))]
      : []),
    category('strand', () => categorise(field('flag').map(strandCode), STRANDS)),
    category('alignment', () => categorise(field('flag').map(alignmentCode), [...ALIGNMENTS])),
    number('start', () => numbers('start')),
    category('block', () => blocksOf(source)),
  ];
}
