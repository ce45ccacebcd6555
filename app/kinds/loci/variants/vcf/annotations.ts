// ID, QUAL and INFO as columns, within a bound on memory.
import type { Column } from '../../../../dataset/column.ts';
import { joinColumns } from '../../../../dataset/several/columns.ts';
import type { InfoField } from '../../../../formats/vcf/header.ts';
import { listed } from '../../../../runtime/wording.ts';
import { asText } from '../columns.ts';

const MOST_INFO_BYTES = 2 ** 28;
/** What V8 takes for a string, besides its letters. */
const STRING_BYTES = 32;
const MOST_CATEGORIES = 1000;

/** An INFO field of such a name keeps `INFO/` before it, as in bcftools. */
const TAKEN = /^(id|qual|ref|alt|type|filter|genotype|called|contig|start|end|centre|gc|ambiguous|index|block)$/i;

function wordBytes(column: Column): number {
  return column.type === 'category' ? column.categories.reduce((sum, word) => sum + STRING_BYTES + word.length, 0) : 0;
}

/** Gathers the batches of one file. When the INFO fields outgrow their room, the header's last ones go. */
export class Annotations {
  private readonly batches: { length: number; columns: Map<string, Column> }[] = [];
  /** For each field that has had a value, the bytes of its words. */
  private readonly filled = new Map<string, number>();
  private readonly kept: InfoField[];
  private readonly lost: string[] = [];
  private length = 0;

  constructor(
    fields: InfoField[],
    private readonly room = MOST_INFO_BYTES,
  ) {
    this.kept = [...fields];
  }

  add(length: number, columns: Map<string, Column>): void {
    this.length += length;
    this.batches.push({ length, columns });
    for (const key of this.lost) columns.delete(`INFO/${key}`);
    for (const { key } of this.kept) {
      const column = columns.get(`INFO/${key}`);
      if (column) this.filled.set(key, (this.filled.get(key) ?? 0) + wordBytes(column));
    }
    while ([...this.filled.values()].reduce((sum, words) => sum + words + 8 * this.length, 0) > this.room) {
      const last = this.kept.map(({ key }) => this.filled.has(key)).lastIndexOf(true);
      const [{ key }] = this.kept.splice(last, 1);
      this.filled.delete(key);
      this.lost.unshift(key);
      for (const batch of this.batches) batch.columns.delete(`INFO/${key}`);
    }
  }

  warnings(name: string): string[] {
    if (this.lost.length === 0) return [];
    return [
      `${name} has too many values to hold, so its INFO fields ${listed(this.lost, 5)} are left out. Choose fields with --info.`,
    ];
  }

  /** It lets go of the batches as it joins them. */
  finish(): { id?: Column; qual: Column; info: [string, Column][] } {
    const hasIds = this.batches.some(({ columns }) => columns.has('ID'));
    const fields = this.kept.filter(({ key }) => this.filled.has(key));
    return {
      id: hasIds ? this.join('ID', 'text') : undefined,
      qual: this.join('QUAL', 'number'),
      info: fields.map((field) => [TAKEN.test(field.key) ? `INFO/${field.key}` : field.key, this.joinInfo(field)]),
    };
  }

  private join(name: string, type: Column['type']): Column {
    const parts = this.batches.map(({ length, columns }) => ({ length, column: columns.get(name) }));
    for (const { columns } of this.batches) columns.delete(name);
    return joinColumns(type, parts);
  }

  private joinInfo({ key, type }: InfoField): Column {
    const column = this.join(`INFO/${key}`, type === 'text' ? 'category' : 'number');
    if (column.type === 'number' && type === 'flag') column.values = column.values.map((value) => value || 0);
    return column.type === 'category' && column.categories.length > MOST_CATEGORIES ? asText(column) : column;
  }
}
