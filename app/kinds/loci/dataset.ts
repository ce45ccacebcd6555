import {
  type Column,
  type ColumnInfo,
  findColumn,
  rowRange,
  takeRows,
  type Value,
  valueAt,
} from '../../dataset/column.ts';
import type { Dataset, Json, RecordOptions, SourceFile, SourceRecord } from '../../dataset/dataset.ts';
import type { Context } from '../../dataset/kind.ts';
import { nameOfAll, sourcePaths } from '../../dataset/several/names.ts';
import type { Groups } from '../../dataset/similarity.ts';
import type { Fasta } from '../../formats/fasta/fasta.ts';
import type { Job } from '../../runtime/job.ts';
import { type LocusData, readProfiles } from './encoding/records.ts';
import { blocksOfLoci } from './neighbours/places.ts';
import type { LocusRecipe, LocusSource } from './options.ts';
import { measureWindows } from './source/bases.ts';
import type { Genome } from './source/genome.ts';
import type { Found, Loci } from './source/loci.ts';
import { type Shape, windowsOf } from './source/windows.ts';
import type { Tracks } from './tracks/open.ts';
import type { Site } from './variants/alleles/edit.ts';

const PLACE = ['contig', 'start', 'end', 'centre'] as const;
const COMPOSITION = ['gc', 'ambiguous'] as const;
/** Names that a bundle's table, or a split by blocks, gives to other things. */
const RESERVED = ['index', 'id', 'block'];
const BASES_IN_TASK = 2 ** 23;

export interface LocusMetadata {
  index: number;
  /** `contig`, `start`, `end` and `centre` (from 0), and the file's own columns. */
  [column: string]: Value;
}

export interface Opened {
  source: LocusSource;
  sources: SourceFile[];
  genome: Genome;
  found: Found;
  shape: Shape;
  tracks: Tracks;
  families?: Groups;
  origins: Found['lines'][];
}

/** Places on a genome, and the tracks that are read at them. */
export class LocusDataset implements Dataset<LocusData, LocusMetadata> {
  readonly kind = 'loci';
  readonly name: string;
  readonly noun: Found['noun'];
  readonly length: number;
  readonly columns: ColumnInfo[];
  readonly labels: string[];
  readonly facts: Record<string, Json>;
  readonly warnings: string[];
  readonly setAside: string[];
  readonly sources: SourceFile[];
  readonly files: string[];
  readonly genome: Genome;
  readonly loci: Loci;
  readonly shape: Shape;
  readonly tracks: Tracks;
  /** Each peak with the background that was drawn for it. */
  readonly families?: Groups;
  /** For each source, the lines that its first records stand on. Any more are background. */
  readonly origins: Found['lines'][];
  /** The columns that the file gives, or that were found with the loci. */
  readonly own = new Map<string, Column>();
  /** Loci that are in no split, with the reason. */
  readonly dropped: ReadonlyMap<number, string>;

  constructor(
    { source, sources, genome, found, shape, tracks, families, origins }: Opened,
    private readonly fasta?: Fasta,
  ) {
    this.name = nameOfAll(sources);
    this.noun = found.noun;
    this.length = found.loci.contig.length;
    this.sources = sources;
    const { reference, tracks: trackPaths = [], blacklist, truth, confident } = source;
    this.files = [...sourcePaths(source), reference, ...trackPaths, blacklist, truth, confident].filter(
      (path) => path !== undefined,
    );
    this.genome = genome;
    this.loci = found.loci;
    this.shape = shape;
    this.tracks = tracks;
    this.families = families;
    this.dropped = found.dropped;
    this.setAside = [...new Set(found.dropped.values())].filter((reason) => !reason.startsWith('line '));
    this.origins = origins;
    this.warnings = [...new Set(found.warnings)];
    this.facts = { ...found.facts, length: shape.length, ...tracks.facts };

    const computed = [...PLACE, ...(genome.reference ? COMPOSITION : [])];
    this.columns = computed.map((name) => ({ name, type: name === 'contig' ? 'category' : 'number' }));
    this.columns.push({ name: 'block', type: 'category' });
    const renamed = new Map<string, string>();
    for (const [given, column] of found.columns) {
      let name = given;
      while (RESERVED.includes(name) || this.columns.some((other) => other.name === name)) name = `file_${name}`;
      renamed.set(given, name);
      this.columns.push({ name, type: column.type });
      this.own.set(name, column);
    }
    this.labels = found.labels.map((label) => renamed.get(label) ?? label);
  }

  get areVariants(): boolean {
    return this.noun === 'variant' || this.noun === 'candidate';
  }

  /** The alleles of some loci, if they are variants. */
  sitesOf(rows: Uint32Array): Site[] | undefined {
    const [ref, alt] = ['ref', 'alt'].map((allele) => this.own.get(allele));
    if (!this.areVariants || !ref || !alt) return undefined;
    return Array.from(rows, (row) => ({
      position: this.loci.centre[row],
      ref: String(valueAt(ref, row)),
      alts: valueAt(alt, row)?.toString().split(',') ?? [],
    }));
  }

  /** From 1, as a genome browser takes it: `chr1:101-200`, or `chr1:101:A>G` for a variant. */
  id(row: number): string {
    const { contig, start, end, centre } = this.loci;
    if (contig[row] < 0) return `record ${row}`;
    const { name } = this.genome.contigs[contig[row]];
    const [ref, alt] = ['ref', 'alt'].map((allele) => this.own.get(allele));
    if (this.areVariants && ref && alt) return `${name}:${centre[row] + 1}:${valueAt(ref, row)}>${valueAt(alt, row)}`;
    return `${name}:${start[row] + 1}-${end[row]}`;
  }

  async ids(rows: Uint32Array): Promise<string[]> {
    return Array.from(rows, (row) => this.id(row));
  }

  /** Where some loci lie, and their own columns. */
  table(rows: Uint32Array): Record<string, Column> {
    return Object.fromEntries([
      ...PLACE.map((name) => [name, this.placeColumn(name, rows)] as const),
      ...Array.from(this.own, ([name, column]) => [name, takeRows(column, rows)] as const),
    ]);
  }

  async column(wanted: string, job: Job): Promise<Column> {
    const { name } = findColumn(this.columns, wanted, this.name);
    if (name === 'block') return blocksOfLoci(this);
    const place = PLACE.find((one) => one === name);
    if (place) return this.placeColumn(place, rowRange(0, this.length));
    return (
      this.own.get(name) ?? { type: 'number', values: await this.measure(name === 'gc' ? 'gc' : 'ambiguous', job) }
    );
  }

  async records(
    rows: Uint32Array,
    job: Job,
    options: RecordOptions = {},
  ): Promise<SourceRecord<LocusData, LocusMetadata>[]> {
    const table = Object.entries(this.table(rows));
    const data = await readProfiles(this, rows, job, options);
    return Array.from(rows, (index, i) => ({
      data: data[i],
      metadata: { index, ...Object.fromEntries(table.map(([name, column]) => [name, valueAt(column, i)])) },
    }));
  }

  async unreadable(): Promise<ReadonlyMap<number, string>> {
    return this.dropped;
  }

  async close(): Promise<void> {
    this.fasta?.close();
  }

  private placeColumn(name: (typeof PLACE)[number], rows: Uint32Array): Column {
    const { contig } = this.loci;
    if (name !== 'contig') {
      const values = Float64Array.from(rows, (row) => (contig[row] < 0 ? NaN : this.loci[name][row]));
      return { type: 'number', values, integer: true };
    }
    const own = Int32Array.from(rows, (row) => contig[row]);
    const used = [...new Set(own)].filter((code) => code >= 0).sort((a, b) => a - b);
    const codes = new Map(used.map((code, rank) => [code, rank]));
    const categories = used.map((code) => this.genome.contigs[code].name);
    return { type: 'category', codes: own.map((code) => codes.get(code) ?? -1), categories };
  }

  /** Of the window without its margin. */
  private async measure(what: (typeof COMPOSITION)[number], job: Job): Promise<Float64Array> {
    const values = new Float64Array(this.length).fill(NaN);
    const { reference } = this.genome;
    if (!reference) return values;
    const { length } = this.shape;
    const rows = rowRange(0, this.length).filter((row) => !this.dropped.has(row));
    const batches = batchesOf(rows, length);
    let done = 0;
    const calls = batches.map((batch) => measureWindows({ reference, windows: windowsOf(this.loci, batch, length) }));
    for await (const measured of job.map(calls)) {
      for (const value of measured[what]) values[rows[done++]] = value;
      job.progress('Measuring GC content', done, rows.length);
    }
    return values;
  }
}

/** As many rows at a time as make one task's worth of windows. */
export function batchesOf(rows: Uint32Array, length: number): Uint32Array[] {
  const size = Math.ceil(BASES_IN_TASK / length);
  return Array.from({ length: Math.ceil(rows.length / size) }, (_, i) => rows.subarray(i * size, (i + 1) * size));
}

export type LocusContext = Context<LocusDataset, LocusRecipe>;
