// The rows of `coverage`: what the options make of each track, and the words for it.
import type { Column } from '../../../dataset/column.ts';
import { UsageError } from '../../../runtime/errors.ts';
import { listed } from '../../../runtime/wording.ts';
import type { Counting, Shift } from '../tracks/count.ts';
import { holdsValues, type Track } from '../tracks/track.ts';
import type { ProfileOptions } from './profileOptions.ts';

/** ChromBPNet's: both strands then mark the middle one of the nine bases that Tn5 duplicates. */
const TN5: Shift = [4, -4];
/** What Cell Ranger, and the tools that follow it, have already applied to a fragment's ends. */
const IN_FRAGMENTS: Shift = [4, -5];

const STRANDS = ['forward', 'reverse'] as const;
const STRAND_WORDS = [
  ['plus', 'minus'],
  ['pos', 'neg'],
  ['positive', 'negative'],
  ['forward', 'reverse'],
  ['fwd', 'rev'],
  ['+', '-'],
];

export interface Channel {
  name: string;
  track: Track;
  counting: Counting;
  strand?: (typeof STRANDS)[number];
  /** The channel that takes its place on the other strand. */
  opposite: number;
}

function countingOf(track: Track, { count = 'depth', shift, stranded }: ProfileOptions): Counting {
  if (holdsValues(track)) return {};
  const isFragments = track.format === 'fragments';
  if (count === 'depth') {
    if (!stranded || !isFragments) return { stranded };
    throw new UsageError(
      `The fragments of ${track.name} cover both strands, so their depth cannot be stranded.`,
      'Choose --count starts or cuts, or leave out --stranded.',
    );
  }
  const [forward, reverse] = shift ?? (count === 'cuts' ? TN5 : [0, 0]);
  const applied = count === 'cuts' && isFragments ? IN_FRAGMENTS : [0, 0];
  return { ends: [forward - applied[0], reverse - applied[1]], stranded };
}

/** Files of values for the two strands, forward first, whose names differ only in a word that says so. */
function strandPairs(tracks: Track[]): [Track, Track][] {
  const byName = new Map(tracks.filter(holdsValues).map((track) => [track.name.toLowerCase(), track]));
  return [...byName].flatMap(([name, track]) => {
    const others = [...name.matchAll(/[a-z]+|\+/g)].flatMap(({ 0: word, index }) => {
      const opposite = STRAND_WORDS.find(([forward]) => forward === word)?.[1];
      return (opposite && byName.get(name.slice(0, index) + opposite + name.slice(index + word.length))) || [];
    });
    return others.length === 1 ? [[track, others[0]] as [Track, Track]] : [];
  });
}

function checkOptions(tracks: Track[], { count = 'depth', shift, stranded }: ProfileOptions): void {
  if (shift && count === 'depth') {
    throw new UsageError('--shift moves the ends of reads, and depth has none.', 'Choose --count starts or cuts.');
  }
  if (!tracks.every(holdsValues)) return;
  const names = listed(
    tracks.map(({ name }) => name),
    3,
  );
  if (count !== 'depth') {
    throw new UsageError(
      `--count ${count} needs reads or fragments, and there are only values in ${names}.`,
      'Leave it out.',
    );
  }
  if (stranded && strandPairs(tracks).length === 0) {
    throw new UsageError(
      `--stranded finds no strands in ${names}.`,
      'Leave it out, or give a file for each strand, named like a.plus.bw and a.minus.bw.',
    );
  }
}

/** In the order of the tracks, forward before reverse. */
export function channelsOf(tracks: Track[], options: ProfileOptions): Channel[] {
  checkOptions(tracks, options);
  const channels: Channel[] = [];
  for (const track of tracks) {
    const [{ name }, counting, first] = [track, countingOf(track, options), channels.length];
    if (!counting.stranded) channels.push({ name, track, counting, opposite: first });
    else
      channels.push(
        ...STRANDS.map((strand, i) => ({
          name: `${name}:${strand}`,
          track,
          counting,
          strand,
          opposite: first + 1 - i,
        })),
      );
  }
  for (const pair of options.stranded ? strandPairs(tracks) : []) {
    const places = pair.map((track) => channels.findIndex((channel) => channel.track === track));
    if (places.some((place) => channels[place].strand)) continue;
    places.forEach((place, i) => Object.assign(channels[place], { strand: STRANDS[i], opposite: places[1 - i] }));
  }
  return channels;
}

const signed = (shift: readonly number[]): string => shift.map((by) => (by > 0 ? `+${by}` : by)).join('/');

/** What was done with a track. */
function treatmentOf({ track, counting: { ends }, strand }: Channel, { count, stranded }: ProfileOptions): string {
  if (holdsValues(track))
    return `values as stored${stranded ? (strand ? ', paired by strand' : ', with no strand') : ''}`;
  const isFragments = track.format === 'fragments';
  if (!ends) return isFragments ? 'the depth of fragments, each line once' : 'the depth of aligned bases';
  const moved = ends.some(Boolean) ? `shifted by ${signed(ends)}` : 'not shifted';
  if (!isFragments) return `the 5′ end of each read as aligned, ${moved}`;
  if (count !== 'cuts') return `both ends of each fragment as written, ${moved}`;
  const total = signed(ends.map((by, i) => by + IN_FRAGMENTS[i]));
  return `both ends of each fragment, taken to be shifted by ${signed(IN_FRAGMENTS)} already, and ${moved} to give ${total}`;
}

/** "a.bam and b.bam: the depth of aligned bases", for each treatment. */
export function describeChannels(channels: Channel[], options: ProfileOptions): string[] {
  const names = new Map<string, Set<string>>();
  for (const channel of channels) {
    const treatment = treatmentOf(channel, options);
    names.set(treatment, (names.get(treatment) ?? new Set<string>()).add(channel.track.name));
  }
  return Array.from(names, ([treatment, tracks]) => `${listed([...tracks], 4)}: ${treatment}`);
}

/** Shifts and strands are easily got wrong, so whatever was done about them is said. */
export function channelWarnings(channels: Channel[], options: ProfileOptions): string[] {
  const { count = 'depth', stranded } = options;
  const told = count !== 'depth' || stranded ? describeChannels(channels, options) : [];
  const pairs = stranded ? [] : strandPairs(channels.map(({ track }) => track)).slice(0, 1);
  return [
    ...told.map((line) => `Coverage of ${line}.`),
    ...pairs.map(
      ([a, b]) => `${a.name} and ${b.name} look like two strands. Only --stranded swaps them when a locus is turned.`,
    ),
  ];
}

export function channelTable(channels: Channel[], options: ProfileOptions): Record<string, Column> {
  const text = (value: (channel: Channel) => string): Column => ({ type: 'text', values: channels.map(value) });
  return {
    name: text(({ name }) => name),
    file: text(({ track }) => track.name),
    format: text(({ track }) => track.format),
    strand: text(({ strand }) => strand ?? 'both'),
    counted: text((channel) => treatmentOf(channel, options)),
  };
}
