// Finds a file's mates when it is opened, and says what was found.
import { InputError } from '../../../runtime/errors.ts';
import type { Job } from '../../../runtime/job.ts';
import { counted, formatCount } from '../../../runtime/wording.ts';
import type { Alphabet } from '../../residues/alphabet.ts';
import type { SequenceRecipe } from '../options.ts';
import { findMates, type Pair } from './mateNames.ts';
import type { Parents } from './parents.ts';

export async function joinMates(
  parents: Parents,
  alphabet: Alphabet,
  source: SequenceRecipe['source'],
  job: Job,
): Promise<void> {
  const { fasta, facts, warnings } = parents;
  const { headers, lengths, qualities, content } = fasta.file;
  const isFastq = qualities !== undefined;
  const mayBeReads = isFastq || (!parents.table && alphabet !== 'protein');
  if (source.mates === 'none' || !(source.mates || mayBeReads)) return;
  const { first, guessed, doubted } = await job.run(findMates({ headers, lengths, isFastq, told: source.mates }));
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
  facts.mates = found;
  if (guessed && !source.mates) {
    warnings.push(
      `Names such as ${namesOf(guessed)} are taken for mates, which stay in one split: ${found}. If they are not, use --mates none.`,
    );
  }
}
