// What the tracks and the reference hold in a region.
import { ResidueReader } from '../../../formats/fasta/residueReader.ts';
import { BaseReader } from '../../../formats/sam/bases.ts';
import { upperCased } from '../../../formats/sam/reference.ts';
import type { Region } from '../../../formats/sam/region.ts';
import { InputError } from '../../../runtime/errors.ts';
import { mix } from '../../../runtime/random.ts';
import { defineTask } from '../../../runtime/task.ts';
import type { Depth } from '../../genomeView/depth.ts';
import { TRACK_BINS } from '../../genomeView/inputs.ts';
import { pileUp } from '../../genomeView/pile.ts';
import type { Bases, Pileup } from '../../genomeView/pileup.ts';
import { sampleReads, type Sighting } from '../../genomeView/sample.ts';
import type { LocusContext, LocusDataset } from '../dataset.ts';
import type { ReadTrack } from '../reads/track.ts';
import { visitReads } from '../reads/visit.ts';
import { overview } from '../tracks/overview.ts';
import { MOST_PILED, MOST_TRACKS } from './limits.ts';

const MOST_READS = 1e6;

/** For each of the first tracks, or null where the region is too wide to read it quickly. */
export async function coverageOf(
  { dataset, job }: LocusContext,
  { contig, start, end }: Region,
): Promise<(Depth | null)[]> {
  const binSize = Math.ceil((end - start) / TRACK_BINS);
  const bins = Math.ceil((end - start) / binSize);
  const means = await overview(
    dataset.tracks.list.slice(0, MOST_TRACKS),
    { contig, start, end: start + bins * binSize },
    bins,
    job,
  );
  return means.map((layer) => (layer ? { contig, start, binSize, names: [], layers: [layer] } : null));
}

export function basesOf({ genome: { reference } }: LocusDataset, region: Region): Bases | null {
  if (!reference) return null;
  const bases = new Uint8Array(region.end - region.start);
  bases.set(upperCased(new ResidueReader(reference).read(region.contig, region.start, region.end)));
  return { ...region, bases, fromReference: true };
}

function hashOf(name: string): number {
  let hash = 0;
  for (let i = 0; i < name.length; i++) hash = mix(hash + name.charCodeAt(i));
  return hash >>> 0;
}

const pile = defineTask(
  'loci.pile',
  async ({ tracks, region, known }: { tracks: ReadTrack[]; region: Region; known?: Uint8Array }, job) => {
    const byFile = tracks.map((): Sighting[] => []);
    let count = 0;
    for (const [file, track] of tracks.entries()) {
      await visitReads(track, [region], job, ({ name, start, end }) => {
        if (count === MOST_READS) throw new InputError('Too many reads lie here to draw.', 'Zoom in.');
        const template = hashOf(name);
        byFile[file].push({ record: count++, start, end, template, lot: template / 2 ** 32 });
      });
    }
    const files = tracks.map(({ name }) => name);
    const { pileup } = await pileUp({ region, files, sample: sampleReads(byFile, region), known }, async (visitor) => {
      for (const track of tracks) {
        const reader = new BaseReader(track.file);
        await visitReads(track, [region], job, (read) => visitor(read, reader.read(read)));
      }
    });
    return pileup;
  },
);

/** The reads that the encoders see, after the same filters. */
export function pileupOf({ dataset, job }: LocusContext, region: Region): Promise<Pileup> {
  const tracks = dataset.tracks.list.flatMap(({ reads }) => reads ?? []).slice(0, MOST_PILED);
  return job.run(pile({ tracks, region, known: basesOf(dataset, region)?.bases }));
}
