// Turns records into columns as they come, so that no line outlives its parsing.
import { asCategories, type CategoryColumn, type Column, type NumberColumn } from '../../dataset/column.ts';
import type { InfoField } from './header.ts';
import type { VcfLine } from './line.ts';

const WORDS = ['contig', 'ref', 'alt', 'filter', 'genotype'] as const;

/** The fields of `VcfLine`, and the number of each line. */
export type Records = Record<(typeof WORDS)[number], CategoryColumn> & Record<'start' | 'end' | 'line', NumberColumn>;

function numbers(values: (string | number | undefined)[]): NumberColumn {
  const column = new Float64Array(values.length).fill(NaN);
  values.forEach((value, row) => Number.isFinite(value) && (column[row] = value as number));
  return { type: 'number', values: column };
}

function words(values: (string | number | undefined)[]): CategoryColumn {
  return asCategories({ type: 'text', values: values.map((value) => String(value ?? '')) });
}

/** A field with a value for each ALT has none at a site with several. */
function infoValue({ info }: VcfLine, { key, type }: InfoField): string | number | undefined {
  const value = Object.hasOwn(info, key) ? info[key] : undefined;
  if (type === 'flag') return value && 1;
  return Array.isArray(value) && value.length === 1 ? value[0] : undefined;
}

export class BatchWriter {
  private readonly words = WORDS.map((): string[] => []);
  private readonly starts: number[] = [];
  private readonly ends: number[] = [];
  private readonly lines: number[] = [];
  private readonly ids: string[] = [];
  private readonly quals: number[] = [];
  private readonly info: (string | number | undefined)[][];

  constructor(private readonly fields: InfoField[] | undefined) {
    this.info = fields?.map(() => []) ?? [];
  }

  add(line: VcfLine, number: number): void {
    WORDS.forEach((key, i) => this.words[i].push(line[key]));
    this.starts.push(line.start);
    this.ends.push(line.end);
    this.lines.push(number);
    this.ids.push(line.id);
    this.quals.push(line.qual);
    this.fields?.forEach((field, i) => this.info[i].push(infoValue(line, field)));
  }

  records(): Records {
    const [contig, ref, alt, filter, genotype] = this.words.map(words);
    const [start, end, line] = [this.starts, this.ends, this.lines].map(numbers);
    return { contig, ref, alt, filter, genotype, start, end, line };
  }

  annotations(): Map<string, Column> {
    if (!this.fields) return new Map();
    const columns = new Map<string, Column>([['QUAL', numbers(this.quals)]]);
    if (this.ids.some(Boolean)) columns.set('ID', { type: 'text', values: this.ids });
    this.fields.forEach(({ key, type }, i) => {
      const values = this.info[i];
      if (values.some((value) => value !== undefined))
        columns.set(`INFO/${key}`, type === 'text' ? words(values) : numbers(values));
    });
    return columns;
  }
}
