// Which records of a FASTA or FASTQ file are reads of one molecule, judged from their names.
import type { Groups } from '../../../dataset/similarity.ts';
import { firstWithName, type Headers, HeaderText } from '../../../formats/fasta/headers.ts';
import { Growing } from '../../../runtime/growing.ts';
import { defineTask, shared } from '../../../runtime/task.ts';
import { UnionFind } from '../../../steps/neighbours/unionFind.ts';
import type { MateFiles } from './mateFiles.ts';

/** Names that only sequencers and their archives give. The group is what the reads of one molecule do not share. */
const READ_NAME = new RegExp(
  [
    String.raw`^(?:gnl\|SRA\|)?[DES]RR\d+\.\d+([./_]\d)?$`,
    // Illumina: lane, tile, x and y, then perhaps an index.
    String.raw`:\d+:\d+:\d+:\d+(?:[#:_][0A-Z+]+)?([./_]\d)?$`,
    // PacBio: movie and hole, then the part.
    String.raw`^m[^/]*/\d+(/\d+_\d+|/ccs(?:/.*)?)$`,
  ].join('|'),
);
const FASTQ_SUFFIX = /.(\/[12])$/;
const CASAVA = /^[1-4]:[NY]:\d+/;

const SUFFIX = /[/._:|-](?:(?:r|read|mate)?\d+|[fr]|fwd|rev|forward|reverse|left|right|f[35])$/i;
/** The two ends, without the mark before them. F3 goes with R3 or F5 in SOLiD's names. */
const ENDS = /^(?:(r|read|mate|)1 \1[2]|f r|fwd rev|forward reverse|left right|f3 r3|f3 f5)$/;
/** Suffixes that nothing but mates has. */
const PLAIN_SUFFIX = /^(\/|.(r|read|mate))[12]$/i;
/** After these a number is a version, an isoform or a chain: RefSeq, GenBank and Ensembl, a plant's locus, and PDB. */
const ACCESSION = /(?:^|[|:])(?:[A-Z]{2}_[A-Z]*\d+|[A-Z]{1,8}\d{5,}|\w+\d[Gg]\d{5,}|\d(?!\d{3})[A-Za-z\d]{3})$/;
/** No sequencer reads both ends of a molecule for longer than this. */
const LONGEST_MATE = 1500;

export interface MateSearch {
  headers: Headers;
  lengths: Uint32Array;
  isFastq: boolean;
  /** Present if there are several files. */
  files?: MateFiles & { ofRecord: Int32Array };
  /** How the user says that the names of mates agree. No evidence is needed then. */
  told?: 'name' | 'suffix';
}

export interface Mates {
  /** For each record the first of its molecule. Absent if no two share one. */
  first?: Groups;
  /** Two records that were joined by a rule other than FASTQ's own: one name, apart from /1 and /2. */
  guessed?: Pair;
  /** Two records that may be mates, but were not joined for want of evidence. */
  doubted?: Pair;
}

export type Pair = [first: number, second: number];

/** Records that agree in their names. Pair `i` is `first[seconds[i]]` and `seconds[i]`. */
interface Candidates {
  first: Groups;
  seconds: Uint32Array;
  /** The number of sets of three or more, which speak against the pairs. */
  larger: number;
}

function pairsIn(first: Groups): Candidates {
  const sizes = new Uint32Array(first.length);
  for (let record = 0; record < first.length; record++) sizes[first[record]]++;
  const seconds = new Growing(Uint32Array);
  let larger = 0;
  for (let record = 0; record < first.length; record++) {
    if (first[record] !== record && sizes[first[record]] === 2) seconds.push(record);
    if (sizes[record] > 2) larger++;
  }
  return { first, seconds: seconds.finish(), larger };
}

class MateFinder {
  private readonly text: HeaderText;
  private readonly sets: UnionFind;
  /** 1 for each record whose name says what its molecule is, so that no other rule applies. */
  private readonly settled: Uint8Array;
  private readonly scopes?: Int32Array;
  private guessed?: Pair;
  private doubted?: Pair;

  constructor(private readonly search: MateSearch) {
    this.text = new HeaderText(search.headers);
    this.sets = new UnionFind(this.text.length);
    this.settled = new Uint8Array(this.text.length);
    // Samples may number their reads alike, so a file of one end has its mates in that of the other. Only the names
    // that sequencers give are unique beyond that.
    const { files } = search;
    if (files?.end.some(Boolean)) {
      const isScoped = (file: number, record: number) => files.end[file] && !READ_NAME.test(this.text.name(record));
      this.scopes = files.ofRecord.map((file, record) => (isScoped(file, record) ? files.library[file] : -1));
    }
  }

  find(): Mates {
    this.joinByName();
    if (this.search.told !== 'name' && this.settled.includes(0)) this.joinBySuffix();
    const first = this.sets.roots();
    const { guessed, doubted } = this;
    return { first: first.some((mate, read) => mate !== read) ? shared(first) : undefined, guessed, doubted };
  }

  /** Joins the reads that a sequencer named, and those with one name. In FASTA that can also be a label or a slip. */
  private joinByName(): void {
    const { text, settled } = this;
    const { headers, isFastq, told } = this.search;
    const isGuess = new Uint8Array(text.length).fill(Number(!isFastq));
    const first = firstWithName(
      headers,
      (record) => {
        const name = text.name(record);
        const usual = isFastq ? FASTQ_SUFFIX.exec(name) : null;
        const read = usual ?? READ_NAME.exec(name);
        const part = read?.[1] ?? read?.[2] ?? read?.[3];
        if (read) settled[record] = 1;
        if (part && !usual) isGuess[record] = 1;
        return part ? Buffer.byteLength(part) : 0;
      },
      this.scopes,
    );
    const isSure = (record: number): boolean =>
      isFastq || told !== undefined || settled[record] === 1 || CASAVA.test(text.description(record));
    const unsure = first.map((leader, record) => {
      if (leader === record || !isSure(record)) return leader;
      this.sets.join(leader, record);
      if (isGuess[record]) this.guessed ??= [leader, record];
      return record;
    });
    const all = pairsIn(unsure);
    const isAccession = (record: number): boolean => ACCESSION.test(text.name(record).replace(/\.\d+$/, ''));
    this.joinIfUsual({ ...all, seconds: all.seconds.filter((record) => !isAccession(record)) });
  }

  /** Joins a_1 and a_2, unless the file's names go on counting to a_3. */
  private joinBySuffix(): void {
    const { text, settled } = this;
    const { headers, isFastq, told } = this.search;
    const suffixOf = (record: number): string => (settled[record] ? '' : (SUFFIX.exec(text.name(record))?.[0] ?? ''));
    const first = firstWithName(headers, (record) => suffixOf(record).length, this.scopes);
    if (told) return first.forEach((leader, record) => this.sets.join(leader, record));

    const all = pairsIn(first);
    const [plain, others] = [new Growing(Uint32Array), new Growing(Uint32Array)];
    for (const record of all.seconds) {
      const [a, b] = [first[record], record].map((one) => suffixOf(one).toLowerCase()).sort();
      if (a[0] !== b[0] || !ENDS.test(`${a.slice(1)} ${b.slice(1)}`)) continue;
      if (PLAIN_SUFFIX.test(a)) plain.push(record);
      else if (isFastq || !ACCESSION.test(text.name(record).replace(SUFFIX, ''))) others.push(record);
    }
    if (plain.length > all.larger) this.joinPairs(first, plain.finish());
    this.joinIfUsual({ ...all, seconds: others.finish() });
  }

  /** Joins pairs whose names could mean something else, if pairs are the rule in this file. */
  private joinIfUsual({ first, seconds: all, larger }: Candidates): void {
    const { lengths, isFastq, files } = this.search;
    const libraryOf = (record: number): number | undefined => files?.library[files.ofRecord[record]];
    const seconds = all
      .filter((record) => libraryOf(first[record]) === libraryOf(record))
      .filter((record) => isFastq || Math.max(lengths[first[record]], lengths[record]) <= LONGEST_MATE);
    const pairs = seconds.length;
    if (pairs < 2 || pairs <= larger) return;
    if (pairs >= 4 * larger && (isFastq || 4 * pairs >= lengths.length)) this.joinPairs(first, seconds);
    else this.doubted ??= [first[seconds[0]], seconds[0]];
  }

  private joinPairs(first: Groups, seconds: Uint32Array): void {
    for (const record of seconds) this.sets.join(first[record], record);
    this.guessed ??= [first[seconds[0]], seconds[0]];
  }
}

export const findMates = defineTask('sequences.mates', (search: MateSearch): Mates => new MateFinder(search).find());
