// Files that hold both proteins and nucleic acids, as the PDB's sequences do.
import { rowRange } from '../../../dataset/column.ts';
import type { SourceFile } from '../../../dataset/dataset.ts';
import { checkAgreement } from '../../../dataset/several/disagreement.ts';
import { Fasta } from '../../../formats/fasta/fasta.ts';
import { HeaderText } from '../../../formats/fasta/headers.ts';
import { ResidueReader } from '../../../formats/fasta/residueReader.ts';
import type { SequenceFile } from '../../../formats/fasta/sequenceIndex.ts';
import { InputError, UsageError } from '../../../runtime/errors.ts';
import type { Job } from '../../../runtime/job.ts';
import { defineTask, shared } from '../../../runtime/task.ts';
import { counted, formatCount } from '../../../runtime/wording.ts';
import type { Alphabet } from '../../residues/alphabet.ts';
import type { SequenceRecipe } from '../options.ts';
import { alphabetAmong, alphabetOfRecord, detectAlphabet, SAMPLED_RESIDUES } from './alphabet.ts';
import type { Parents } from './parents.ts';

/** In a file of more records, all are looked at only if a sample of this many holds both kinds. */
const SAMPLED_RECORDS = 20_000;

const ALPHABETS = [undefined, 'dna', 'rna', 'protein'] as const;

/** For each record an index into ALPHABETS: what its middle looks like, or what the PDB's header says of a short one. */
const classify = defineTask('sequences.classify', ({ file, rows }: { file: SequenceFile; rows: Uint32Array }, job) => {
  const reader = new ResidueReader(file);
  const headers = new HeaderText(file.headers);
  const isPdb = headers.includes(' mol:na ');
  return Uint8Array.from(rows, (record) => {
    job.check();
    if (file.lengths[record] === 0) return 0;
    const start = Math.max(0, Math.floor((file.lengths[record] - SAMPLED_RESIDUES) / 2));
    const found = alphabetOfRecord(reader.read(record, start, start + SAMPLED_RESIDUES));
    const stated = isPdb && /^mol:(na|protein) /.exec(headers.description(record))?.[1];
    if (stated) return ALPHABETS.indexOf(stated === 'protein' ? stated : found === 'rna' ? found : 'dna');
    return ALPHABETS.indexOf(found);
  });
});

/** The records that are not of the file's kind. DNA and RNA are one kind: they share their tensors. */
function strangersIn(classes: Uint8Array, alphabet: Alphabet): Uint32Array {
  const isStranger = (own?: Alphabet): boolean => own !== undefined && (own === 'protein') !== (alphabet === 'protein');
  return rowRange(0, classes.length).filter((record) => isStranger(ALPHABETS[classes[record]]));
}

async function mixtureWarnings({ file, headers, lengths }: Fasta, alphabet: Alphabet, job: Job): Promise<string[]> {
  const strangersAmong = async (rows: Uint32Array): Promise<Uint32Array> =>
    strangersIn(await job.run(classify({ file, rows })), alphabet);
  const step = Math.ceil(lengths.length / SAMPLED_RECORDS);
  let strangers = await strangersAmong(rowRange(0, Math.ceil(lengths.length / step)).map((i) => i * step));
  if (strangers.length === 0) return [];
  if (step > 1) strangers = await strangersAmong(rowRange(0, lengths.length));
  const [most, other] = alphabet === 'protein' ? ['protein', 'DNA or RNA'] : [alphabet.toUpperCase(), 'protein'];
  const share = `${formatCount(strangers.length)} of its ${counted(lengths.length, 'sequence')}`;
  return [
    `${file.content.name} is read as ${most}, but ${share} ${strangers.length > 1 ? 'look' : 'looks'} like ${other}, such as "${headers.name(strangers[0]).slice(0, 100)}". Keep one kind with --keep-alphabet protein or --keep-alphabet nucleotide, or set --alphabet.`,
  ];
}

export interface Settled {
  /** The file, in which the records of an alphabet that is not kept count as unreadable. */
  fasta: Fasta;
  alphabet: Alphabet;
  warnings: string[];
}

async function keepOnly(
  fasta: Fasta,
  { keepAlphabet, alphabet }: SequenceRecipe['source'],
  job: Job,
): Promise<Settled> {
  const { file } = fasta;
  const keepsProtein = keepAlphabet === 'protein';
  if (alphabet && (alphabet === 'protein') !== keepsProtein) {
    throw new UsageError(`--alphabet ${alphabet} contradicts --keep-alphabet ${keepAlphabet}.`, 'Leave one out.');
  }
  // A record that is too short to tell is taken for what the file mostly is.
  const usual = ALPHABETS.indexOf(detectAlphabet(fasta));
  const found = await job.run(classify({ file, rows: rowRange(0, file.lengths.length) }));
  const classes = found.map((own, record) => own || (file.lengths[record] > 0 ? usual : 0));
  const count = (one: Alphabet): number => classes.filter((own) => ALPHABETS[own] === one).length;
  const kept = keepsProtein ? 'protein' : count('rna') > count('dna') ? 'rna' : 'dna';
  if (count(kept) === 0) {
    throw new InputError(`${file.content.name} has no ${keepAlphabet} sequence.`, 'Leave out --keep-alphabet.');
  }

  const lengths = shared(file.lengths.slice());
  const unreadable = new Map(fasta.unreadable);
  const other = keepsProtein ? 'DNA or RNA' : 'protein';
  const strangers = strangersIn(classes, kept);
  for (const record of strangers) {
    lengths[record] = 0;
    unreadable.set(record, `is ${other}, which is not kept`);
  }
  const dropped = `${counted(strangers.length, 'sequence is', 'sequences are')} dropped as ${other}.`;
  return {
    fasta: new Fasta({ ...file, lengths }, unreadable),
    alphabet: alphabet ?? kept,
    warnings: strangers.length > 0 ? [dropped] : [],
  };
}

function checkAlphabets(fasta: Fasta, sources: SourceFile[]): void {
  let end = 0;
  checkAgreement(
    sources,
    ({ length }) => {
      const alphabet = alphabetAmong(fasta, (end += length) - length, length);
      return alphabet && (alphabet === 'protein' ? 'holds proteins' : 'holds DNA or RNA');
    },
    'Open them separately or, if one is misjudged, set --alphabet.',
  );
}

/** Decides the alphabet, and what becomes of the records that have another. */
export async function settleAlphabet(
  { fasta, sources }: Parents,
  source: SequenceRecipe['source'],
  job: Job,
): Promise<Settled> {
  if (source.keepAlphabet) return keepOnly(fasta, source, job);
  if (source.alphabet) return { fasta, alphabet: source.alphabet, warnings: [] };
  if (sources.length > 1) checkAlphabets(fasta, sources);
  const alphabet = detectAlphabet(fasta);
  return { fasta, alphabet, warnings: await mixtureWarnings(fasta, alphabet, job) };
}
