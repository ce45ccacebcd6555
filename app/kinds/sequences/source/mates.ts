// Finds a file's mates when it is opened, and says what was found.
import type { SourceFile } from '../../../dataset/dataset.ts';
import { fileColumn } from '../../../dataset/several/fileColumn.ts';
import type { Groups } from '../../../dataset/similarity.ts';
import { InputError } from '../../../runtime/errors.ts';
import type { Job } from '../../../runtime/job.ts';
import { counted, formatCount } from '../../../runtime/wording.ts';
import type { Alphabet } from '../../residues/alphabet.ts';
import type { SequenceRecipe } from '../options.ts';
import { mateFiles } from './mateFiles.ts';
import { findMates, type MateSearch, type Pair } from './mateNames.ts';
import type { Parents } from './parents.ts';

/** Says so if files are named as two ends, and their reads are not. */
function unpairedWarnings(sources: SourceFile[], first: Groups | undefined): string[] {
  const { library, end } = mateFiles(sources);
  let next = 0;
  return sources.flatMap(({ name, length }, file) => {
    const start = (next += length) - length;
    if (!end[file] || library[file] === file) return [];
    const alone = first?.subarray(start, next).reduce((count, leader) => count + Number(leader >= start), 0) ?? length;
    if (alone === 0) return [];
    return `${sources[library[file]].name} and ${name} are named as two ends, but no mate was found by name for ${counted(alone, 'read')} of the second. If names differ in a suffix, use --mates suffix.`;
  });
}

/** Of two files that are named as two ends and do hold mates, the later names the earlier as its partner. */
function withPartners(
  sources: SourceFile[],
  { library, ofRecord }: NonNullable<MateSearch['files']>,
  first: Groups,
): SourceFile[] {
  const paired = new Uint8Array(sources.length);
  first.forEach((leader, read) => {
    const file = ofRecord[read];
    if (library[file] !== file && ofRecord[leader] === library[file]) paired[file] = 1;
  });
  return sources.map((source, file) => (paired[file] ? { ...source, partner: library[file] } : source));
}

export async function joinMates(
  parents: Parents,
  alphabet: Alphabet,
  source: SequenceRecipe['source'],
  job: Job,
): Promise<void> {
  const { fasta, sources, facts, warnings } = parents;
  const { headers, lengths, qualities, content } = fasta.file;
  const isFastq = qualities !== undefined;
  const mayBeReads = isFastq || (!parents.table && alphabet !== 'protein');
  if (source.mates === 'none' || !(source.mates || mayBeReads)) return;
  const files = sources.length > 1 ? { ...mateFiles(sources), ofRecord: fileColumn(sources).codes } : undefined;
  const { first, guessed, doubted } = await job.run(
    findMates({ headers, lengths, isFastq, files, told: source.mates }),
  );
  if (isFastq) warnings.push(...unpairedWarnings(sources, first));
  const namesOf = (pair: Pair): string =>
    pair.map((read) => `"${fasta.headers.name(read).slice(0, 100)}"`).join(' and ');
  if (doubted) {
    const told = fasta.headers.name(doubted[0]) === fasta.headers.name(doubted[1]) ? 'name' : 'suffix';
    warnings.push(
      `Names such as ${namesOf(doubted)} are not taken for mates, since too many others do not pair. If they are mates, use --mates ${told}.`,
    );
  }
  if (!first && source.mates) {
    throw new InputError(`No two names in ${content.name} agree as --mates ${source.mates} asks.`, 'Leave it out.');
  }
  if (!first) return;

  const isJoined = new Uint8Array(first.length);
  let [molecules, others] = [0, 0];
  first.forEach((leader, read) => {
    if (leader === read) return;
    molecules += 1 - isJoined[leader];
    isJoined[leader] = 1;
    others++;
  });
  const found = `${formatCount(molecules + others)} reads of ${counted(molecules, 'molecule')}`;
  parents.mates = first;
  if (files) parents.sources = withPartners(sources, files, first);
  facts.mates = found;
  if (guessed && !source.mates) {
    warnings.push(
      `Names such as ${namesOf(guessed)} are taken for mates, which stay in one split: ${found}. If they are not, use --mates none.`,
    );
  }
}
