// What opening has in common, whether the records are to be reads or the contigs and blocks that hold them.
import type { Dataset } from '../../../dataset/dataset.ts';
import type { Probe } from '../../../dataset/probe.ts';
import { nameOfAll } from '../../../dataset/several/names.ts';
import type { ReadFile } from '../../../formats/sam/file.ts';
import { headerWarnings } from '../../../formats/sam/header.ts';
import type { Contig } from '../../../formats/sam/region.ts';
import { fewAtATime } from '../../../runtime/fewAtATime.ts';
import type { Job } from '../../../runtime/job.ts';
import { listed } from '../../../runtime/wording.ts';
import { findNaming } from '../neighbours/templates.ts';
import type { ReadRecipe } from '../options.ts';
import { type OpenFile, openFiles } from './files.ts';
import type { Planned } from './scan.ts';
import { regionsOf, type Selection, selectionOf } from './selection.ts';
import type { Totals } from './totals.ts';
import { warningsAbout } from './warnings.ts';

/** Files whose headers have been read, and the reads that are wanted of them. */
export interface Selected {
  files: OpenFile[];
  /** The one whose contigs and reference serve them all, under the name of them all. */
  file: ReadFile;
  contigs: Contig[];
  selection: Selection;
  /** What must be closed in the end. */
  held: (() => void)[];
}

/** What `open` makes of the files, which are closed with it, or at once if it fails. */
export async function withSelected<T>(
  probes: Probe[],
  source: ReadRecipe['source'],
  job: Job,
  open: (selected: Selected) => Promise<T>,
): Promise<T & Pick<Dataset, 'close'>> {
  const held: (() => void)[] = [];
  const close = async (): Promise<void> => held.splice(0).forEach((release) => release());
  try {
    const { files, widest } = await openFiles(probes, source.reference, job, held);
    const { contigs } = widest.header;
    const file = { ...widest.file, name: nameOfAll(files) };
    return {
      ...(await open({ files, file, contigs, selection: selectionOf(source, contigs, file.name), held })),
      close,
    };
  } catch (error) {
    await close();
    throw error;
  }
}

/** Finds the segments to read, and learns how each file names its reads. */
export function planFiles({ files, selection }: Selected, job: Job): Promise<(Planned & { warnings?: string[] })[]> {
  return fewAtATime(files, async ({ file, opening }) => {
    const plan = await opening.plan(file, regionsOf(selection, file), job);
    // Where the segments of some contigs begin depends on the index, and the naming must not.
    const fromStart = file.format === 'BAM' && selection.contigs && !selection.region;
    const { segments } = fromStart ? await opening.plan(file, undefined, job) : plan;
    file.naming = await findNaming(file, segments, selection, job);
    return { ...plan, file, size: opening.size };
  });
}

export function headerFacts({ files, contigs }: Selected): Dataset['facts'] {
  return { format: listed([...new Set(files.map(({ opening }) => opening.format))]), contigs: contigs.length };
}

/** What a pass over the files has found, which is `lengths` reads in each. */
export function describeReads(
  selected: Selected,
  { reference }: ReadRecipe['source'],
  { totals, lengths, plans }: { totals: Totals; lengths: number[]; plans: { warnings?: string[] }[] },
): Pick<Dataset, 'kind' | 'name' | 'labels' | 'facts' | 'warnings' | 'sources' | 'files' | 'unreadable'> {
  const { files, file, contigs, selection } = selected;
  const { sorted, longest, counts } = totals;
  return {
    kind: 'reads',
    name: file.name,
    labels: [],
    facts: { ...headerFacts(selected), sorted, longestRead: longest, filteredOut: counts.leftOut },
    warnings: [
      ...new Set(files.flatMap(({ header }) => headerWarnings(header))),
      ...plans.flatMap((plan) => plan.warnings ?? []),
      ...warningsAbout(totals, selection, file, contigs),
    ],
    sources: files.map(({ name, file: { path } }, i) => ({ path, name, length: lengths[i] })),
    files: [...files.map((one) => one.file.path), ...(reference ? [reference] : [])],
    unreadable: async () => new Map(),
  };
}
