// The genes that are drawn beside the loci. They change no record, so their file is no part of the recipe.
import { basename } from 'node:path';
import type { Gene, Genes } from '../../../formats/gff/genes.ts';
import { readGenes } from '../../../formats/gff/read.ts';
import type { Region } from '../../../formats/sam/region.ts';
import { InputError } from '../../../runtime/errors.ts';
import { fileStamp } from '../../../runtime/files/checksum.ts';
import { checkInput } from '../../../runtime/files/input.ts';
import { Stage } from '../../../runtime/stages.ts';
import { formatCount, listed } from '../../../runtime/wording.ts';
import type { LocusContext } from '../dataset.ts';
import { matchContigs, wrongAssembly } from '../source/genome.ts';

const MOST_DRAWN = 1000;
const MOST_FOUND = 20;

/** The last file that was read. A dataset's own stages would lose it with each change of the source's options. */
let kept: { key: string; reading: Stage<Genes> } | undefined;

/** By the genome's contigs. */
async function genesOf({ dataset: { genome }, job }: LocusContext, path: string): Promise<Gene[][]> {
  checkInput(path);
  const key = JSON.stringify([path, await fileStamp(path)]);
  const contigs = genome.contigs.map(({ name }) => name);
  if (kept?.key !== key || !kept.reading.usable) {
    kept = { key, reading: new Stage(job, (own) => own.run(readGenes({ path, contigs }))) };
  }
  const genes = await kept.reading.waitFor(job);
  const names = [...genes.keys()];
  const { theirs } = matchContigs(
    genome,
    names.map((name) => ({ name })),
    basename(path),
  );
  if (theirs.every((contig) => contig < 0)) {
    throw new InputError(
      `The genes of ${basename(path)} lie on ${listed(names, 3)}, and ${genome.name} has ${listed(contigs, 3)}.`,
      'Choose genes that name their contigs alike.',
    );
  }
  return Array.from(theirs, (own, contig) => {
    const found = genes.get(names[own]) ?? [];
    const [last, { name, length }] = [found.at(-1), genome.contigs[contig]];
    if (!last || last.start < length) return found;
    const difference = `it has a gene at ${name}:${formatCount(last.start + 1)}, past the end at ${formatCount(length)}`;
    throw wrongAssembly(basename(path), genome, difference);
  });
}

/** How many genes lie on the genome, and how far they reach on each contig. */
export async function surveyGenes(context: LocusContext, path: string): Promise<{ count: number; ends: number[] }> {
  const genes = await genesOf(context, path);
  return {
    count: genes.reduce((sum, { length }) => sum + length, 0),
    ends: genes.map((own) => own.reduce((most, { end }) => Math.max(most, end), 0)),
  };
}

/** With no genes if they are too many to draw. */
export async function genesIn(
  context: LocusContext,
  path: string,
  region: Region,
): Promise<Region & { genes?: Gene[] }> {
  const all = (await genesOf(context, path)).at(region.contig) ?? [];
  const genes = all.filter(({ start, end }) => start < region.end && end > region.start);
  return { ...region, genes: genes.length > MOST_DRAWN ? undefined : genes };
}

/** By name or id, in any case: those that are the text, then those that begin with it, then those that hold it. */
export async function findGenes(
  context: LocusContext,
  path: string,
  text: string,
): Promise<(Region & { name: string })[]> {
  const wanted = text.trim().toLowerCase();
  const rankOf = (word: string): number => {
    const at = word.toLowerCase().indexOf(wanted);
    return at < 0 ? Infinity : at > 0 ? 2 : Number(word.length > wanted.length);
  };
  const found = (await genesOf(context, path)).flatMap((genes, contig) =>
    genes.flatMap(({ name, id, start, end }) => {
      const rank = Math.min(rankOf(name), rankOf(id));
      return name && rank < Infinity ? [{ rank, gene: { name, contig, start, end } }] : [];
    }),
  );
  found.sort((a, b) => a.rank - b.rank || a.gene.name.length - b.gene.name.length);
  return found.slice(0, MOST_FOUND).map(({ gene }) => gene);
}
