// Gathers a file's features, which may come in any order, into genes.
import { InputError } from '../../runtime/errors.ts';
import { Growing } from '../../runtime/growing.ts';
import { formatCount } from '../../runtime/wording.ts';
import type { Gene, Genes } from './genes.ts';

/** GENCODE has under 600,000 and 4 million. */
const MOST_FEATURES = 3_000_000;
const MOST_PARTS = 30_000_000;
/** A gene, its transcript and that one's product are three. */
const MOST_GENERATIONS = 20;

/** A gene or a transcript. Until a line or a part gives it a place, it starts after its end. */
export interface Feature extends Pick<Gene, 'id' | 'start' | 'end' | 'strand'> {
  number: number;
  name?: string;
  parent?: Feature;
}

export type PartType = 'exons' | 'coding';

/** A copy, since a slice of a string keeps the whole of it in memory. */
export function detached(text: string): string {
  return Buffer.from(text).toString();
}

function merged(spans: number[]): number[] {
  const order = Array.from({ length: spans.length / 2 }, (_, i) => 2 * i).sort((a, b) => spans[a] - spans[b]);
  const apart: number[] = [];
  for (const at of order) {
    const last = apart.length - 1;
    if (spans[at] <= apart[last]) apart[last] = Math.max(apart[last], spans[at + 1]);
    else apart.push(spans[at], spans[at + 1]);
  }
  return apart;
}

interface OnContig {
  byId: Map<string, Feature>;
  features: Feature[];
  /** A feature's number, a start and an end for each. */
  parts: Record<PartType, Growing<Uint32Array>>;
}

export class Features {
  private readonly contigs = new Map<string, OnContig>();
  private featureCount = 0;
  private partCount = 0;

  constructor(private readonly fileName: string) {}

  /** The feature with this id, which is made if it is new. With no id it is always new. */
  find(contig: string, id = ''): Feature {
    const { byId, features } = this.on(contig);
    const known = byId.get(id);
    if (known) return known;
    if (++this.featureCount > MOST_FEATURES) throw this.tooMany(MOST_FEATURES, 'genes and transcripts');
    const feature: Feature = {
      number: features.length,
      id: detached(id),
      start: Infinity,
      end: 0,
      strand: 0,
      name: undefined,
      parent: undefined,
    };
    features.push(feature);
    if (id) byId.set(feature.id, feature);
    return feature;
  }

  extend(feature: Feature, start: number, end: number, strand: number): void {
    feature.start = Math.min(feature.start, start);
    feature.end = Math.max(feature.end, end);
    feature.strand ||= strand;
  }

  addPart(contig: string, { number }: Feature, type: PartType, start: number, end: number): void {
    if (++this.partCount > MOST_PARTS) throw this.tooMany(MOST_PARTS, 'exons and coding parts');
    const parts = this.on(contig).parts[type];
    parts.push(number);
    parts.push(start);
    parts.push(end);
  }

  finish(): Genes {
    return new Map(Array.from(this.contigs, ([contig, found]) => [contig, this.genesOf(found)]));
  }

  /** What has one ancestor is one gene only as far as it overlaps, since some files give distant copies one id. */
  private genesOf({ features, parts }: OnContig): Gene[] {
    const genes: Gene[] = [];
    const latest = new Map<Feature, Gene>();
    const geneOf = new Array<Gene>(features.length);
    for (const feature of features.filter(({ start, end }) => start <= end).sort((a, b) => a.start - b.start)) {
      const { start, end, strand } = feature;
      const ancestor = this.ancestorOf(feature);
      let gene = latest.get(ancestor);
      if (!gene || gene.end < start || gene.strand * strand < 0) {
        gene = { name: ancestor.name ?? ancestor.id, id: ancestor.id, start, end, strand, exons: [], coding: [] };
        genes.push(gene);
        latest.set(ancestor, gene);
      }
      gene.end = Math.max(gene.end, end);
      geneOf[feature.number] = gene;
    }
    for (const type of ['exons', 'coding'] as const) {
      const { contents, length } = parts[type];
      for (let at = 0; at < length; at += 3) geneOf[contents[at]][type].push(contents[at + 1], contents[at + 2]);
      for (const gene of genes) gene[type] = merged(gene[type]);
    }
    return genes;
  }

  private ancestorOf(feature: Feature): Feature {
    let ancestor = feature;
    for (let generations = 0; ancestor.parent; ancestor = ancestor.parent) {
      if (++generations < MOST_GENERATIONS) continue;
      throw new InputError(
        `In ${this.fileName}, "${ancestor.id.slice(0, 100)}" is among its own parents.`,
        'Correct its Parent.',
      );
    }
    return ancestor;
  }

  private on(contig: string): OnContig {
    let found = this.contigs.get(contig);
    if (!found) {
      found = {
        byId: new Map(),
        features: [],
        parts: { exons: new Growing(Uint32Array), coding: new Growing(Uint32Array) },
      };
      this.contigs.set(detached(contig), found);
    }
    return found;
  }

  private tooMany(limit: number, what: string): InputError {
    return new InputError(
      `${this.fileName} has more than ${formatCount(limit)} ${what}, which is the limit.`,
      'Keep those of the contigs that you need.',
    );
  }
}
