import { type Probe, probeFile } from '../../dataset/probe.ts';
import { InputError } from '../../runtime/errors.ts';
import { defineTask } from '../../runtime/task.ts';
import { plainContig } from '../sam/region.ts';
import { readBedGenes } from './bed.ts';
import { Features } from './features.ts';
import type { Genes } from './genes.ts';
import { FIELDS, readGff } from './gff.ts';

/** By its name, its first line, or a line that has the fields. */
function isGff({ name, head }: Probe): boolean {
  const lines = Buffer.from(head)
    .toString()
    .split(/[\r\n]+/, 200);
  const hasFields = (line: string): boolean => /^\d+,\d+$/.test(FIELDS.exec(line)?.slice(3, 5).join() ?? '');
  return /\.(gff3?|gtf)(\.b?gz)?$/i.test(name) || lines[0].includes('##gff-version') || lines.some(hasFields);
}

/** The genes of a GFF3, GTF or BED file. `contigs` are the names to expect. */
export const readGenes = defineTask(
  'gff.genes',
  async ({ path, contigs }: { path: string; contigs: string[] }, job): Promise<Genes> => {
    const probe = await probeFile(path);
    const features = new Features(probe.name);
    const expected = new Set(contigs.map(plainContig));
    if (isGff(probe)) await readGff(probe, features, job);
    else await readBedGenes(probe, features, (name) => expected.has(plainContig(name)), job);
    const genes = features.finish();
    if (genes.size > 0) return genes;
    throw new InputError(
      `${probe.name} has no genes, transcripts or exons.`,
      'Choose a BED, GFF3 or GTF file of genes.',
    );
  },
);
