// The user's own measure: similarities from a file, in place of the kind's.
import { basename } from 'node:path';
import type { Context } from '../../../dataset/kind.ts';
import type { PairSimilarity } from '../../../dataset/similarity.ts';
import { InputError, UsageError } from '../../../runtime/errors.ts';
import { fileChecksum, fileStamp } from '../../../runtime/files/checksum.ts';
import { sha256 } from '../../../runtime/hash.ts';
import { counted, formatCount, listed } from '../../../runtime/wording.ts';
import { inBlocks } from '../blocks.ts';
import { membersOf } from '../groups.ts';
import { type Matched, matchNames } from './match.ts';
import { DOUBTFUL_EXPECTATION, type Listed, readSimilarities } from './read.ts';

const VERSION = 1;
/** For a kind that has no threshold of its own. */
const DEFAULT_THRESHOLD = 0.5;
const FLOOR = 0.1;

/** Each pair of records once, with the highest similarity that the file gives it. */
function* recordPairs(
  file: Listed,
  { holderOf, holderNamed }: Matched,
  floor: number,
): Generator<[number, number, number]> {
  const records = holderOf.length;
  const least = Math.fround(floor);
  const ends = (entry: number): number[] => [holderNamed[file.first[entry]], holderNamed[file.second[entry]]];
  const lower = new Int32Array(file.first.length).map((_, entry) =>
    file.similarity[entry] < least ? -1 : Math.min(...ends(entry)),
  );
  const [entries, alike] = [membersOf(lower, records), membersOf(holderOf, records)];
  const recordsOf = (holder: number): Uint32Array =>
    alike.member.subarray(alike.start[holder], alike.start[holder + 1]);
  for (let holder = 0; holder < records; holder++) {
    const highest = new Map<number, number>();
    for (const entry of entries.member.subarray(entries.start[holder], entries.start[holder + 1])) {
      const other = Math.max(...ends(entry));
      highest.set(other, Math.max(highest.get(other) ?? 0, file.similarity[entry]));
    }
    for (const [other, similarity] of highest) {
      for (const a of recordsOf(holder))
        for (const b of recordsOf(other)) if (other !== holder || a < b) yield [a, b, similarity];
    }
  }
}

async function checkMatched(
  { dataset, job }: Context,
  file: Listed,
  { holderNamed }: Matched,
  name: string,
): Promise<void> {
  const known = (end: number): boolean => holderNamed[end] >= 0;
  if (
    file.first.length === 0
      ? holderNamed.some((holder) => holder >= 0)
      : file.first.some((end, i) => known(end) && known(file.second[i]))
  )
    return;
  const [id] = await dataset.ids(Uint32Array.of(0), job);
  const stray = file.names?.find((_, end) => !known(end));
  throw new InputError(
    `No pair of ids in ${name} matches ${dataset.name}: it has ids such as "${stray}", and the ${dataset.noun}s have ids such as "${id}".`,
    'Use the ids of the split table, or choose another --id-column.',
  );
}

function cautions({ names = [], doubtful }: Listed, { holderNamed }: Matched, name: string, source: string): string[] {
  const strays = names.filter((_, end) => holderNamed[end] < 0);
  const examples = listed(
    strays.map((id) => `"${id}"`),
    3,
  );
  return [
    strays.length > 0 &&
      `${formatCount(strays.length)} of the ${formatCount(names.length)} ids in ${name} ${strays.length === 1 ? 'matches' : 'match'} nothing in ${source}, and their pairs are left out: ${examples}.`,
    doubtful > 0 &&
      `${name} has ${counted(doubtful, 'hit')} with an E-value over ${DOUBTFUL_EXPECTATION}. Every hit counts, however short or weak, so filter out those that should not.`,
  ].filter((caution) => typeof caution === 'string');
}

/** The kind's own measure, which still knows the records' sizes and duplicates. Cells with no donor, say, have none. */
async function ownMeasure(context: Context): Promise<PairSimilarity | undefined> {
  try {
    const own = await context.kind.similarity(context);
    return own.type === 'pairs' ? own : undefined;
  } catch (error) {
    if (error instanceof InputError && !(error instanceof UsageError)) return undefined;
    throw error;
  }
}

export async function givenSimilarity(context: Context, path: string): Promise<PairSimilarity> {
  const { dataset } = context;
  const name = basename(path);
  const own = await ownMeasure(context);
  const { file, matched, key, unnamed } = await context.stage(
    'given similarities',
    [path, await fileStamp(path)],
    async (inner) => {
      const file = await inner.job.run(readSimilarities(path));
      const matched = await matchNames(inner, file, name);
      await checkMatched(inner, file, matched, name);
      const named = new Set(matched.holderNamed);
      const mapping = sha256(...[matched.holderOf, matched.holderNamed].map(({ buffer }) => new Uint8Array(buffer)));
      return {
        ...{ file, matched, key: ['given', VERSION, await fileChecksum(path, inner.job), mapping] },
        unnamed: matched.holderOf.filter((holder) => !named.has(holder)).length,
      };
    },
  );
  return {
    type: 'pairs',
    measure: `similarity in ${name} (${file.origin})`,
    search: 'A pair that it does not list has none.',
    unchecked: [
      `pairs that ${name} leaves out${unnamed > 0 ? ` (it never names ${counted(unnamed, dataset.noun)})` : ''}`,
    ],
    exhaustive: false,
    defaultThreshold: own?.defaultThreshold ?? DEFAULT_THRESHOLD,
    floor: (threshold) => Math.min(threshold, FLOOR),
    key: [key, own?.sameness ? own.key : null],
    async *pairs(floor, _job, share) {
      if (!share?.index) yield* inBlocks(recordPairs(file, matched, floor));
    },
    ...{ duplicates: own?.duplicates, sameness: own?.sameness, size: own?.size },
    secondLook: own?.secondLook && {
      ...own.secondLook,
      threshold: own.defaultThreshold,
      remedy: `To count them as neighbours, add them to ${name}.`,
    },
    warnings: async () => cautions(file, matched, name, dataset.name),
  };
}
