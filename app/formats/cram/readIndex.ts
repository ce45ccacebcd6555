// A CRAI, which @gmod/cram parses. It lists the slices, and does not count their reads.
import type { CraiIndex } from '@gmod/cram';
import type { FoundIndex, IndexSummary, ReadFile } from '../sam/file.ts';
import type { Header } from '../sam/header.ts';
import { bytesByWindow, findIndex, handleOf, totalOf } from '../sam/readIndex.ts';
import { checkMd5s } from '../sam/reference.ts';
import type { Contig, Region } from '../sam/region.ts';
import { type Signposts, SignpostWriter } from '../sam/signposts.ts';
import { containerAt, containersAt, firstContainer, type Listed, SEVERAL_CONTIGS } from './containers.ts';
import { withCram } from './file.ts';

type Slices = Awaited<ReturnType<CraiIndex['getIndex']>>;
type Slice = NonNullable<Slices[string]>[number];

const SAMPLED_CONTAINERS = 64;

const allOf = (slices: Slices): Slice[] => Object.values(slices).flatMap((some) => some ?? []);

const placeOf = ({ containerStart, sliceStart }: Slice): number => containerStart + sliceStart;

/** How often the slice at each place is listed. */
function listingsOf(slices: Slices): Map<number, number> {
  const listings = new Map<number, number>();
  for (const slice of allOf(slices)) listings.set(placeOf(slice), (listings.get(placeOf(slice)) ?? 0) + 1);
  return listings;
}

function containersOf(slices: Slice[]): number[] {
  return [...new Set(slices.map(({ containerStart }) => containerStart))].sort((a, b) => a - b);
}

/** Whether the containers begin and end where the index says. */
function spansFile(slices: Slices, { path, name }: ReadFile): Promise<boolean> {
  const starts = containersOf(allOf(slices));
  return withCram(
    path,
    name,
    () => 0,
    async (cram, size) => {
      if (starts.at(0) !== (await firstContainer(cram, size))) return false;
      const last = await containerAt(cram, starts[starts.length - 1], size);
      return (await containerAt(cram, last.segment.end, size)).endsFile;
    },
  );
}

async function summaryOf(slices: Slices, file: ReadFile, contigs: Contig[]): Promise<IndexSummary> {
  const placed = contigs.flatMap((_, contig) => slices[contig] ?? []);
  const starts = containersOf(placed);
  const step = Math.ceil(starts.length / SAMPLED_CONTAINERS);
  const sampled = new Set(starts.filter((_, i) => i % step === 0));
  const sample = await containersAt(file, [...sampled]);

  // A slice with reads on several contigs is listed whole for each.
  const listings = listingsOf(slices);
  const bytesOf = (slice: Slice): number => slice.sliceBytes / (listings.get(placeOf(slice)) ?? 1);

  const reads = sample.reduce((sum, container) => sum + container.reads, 0);
  const bases = sample.reduce((sum, container) => sum + container.bases, 0);
  const sampledSlices = allOf(slices).filter(({ containerStart }) => sampled.has(containerStart));
  const readsPerByte =
    reads /
    Math.max(
      1,
      sampledSlices.reduce((sum, slice) => sum + bytesOf(slice), 0),
    );
  return {
    contigs: contigs.flatMap(({ length }, contig) => {
      const loads = slices[contig]?.map((slice) => ({
        start: slice.start - 1,
        end: slice.start - 1 + slice.span,
        bytes: bytesOf(slice),
      }));
      const bytes = loads && bytesByWindow(loads, length);
      return bytes ? { contig, reads: Math.max(1, Math.round(totalOf(bytes) * readsPerByte)), bytes } : [];
    }),
    exact: false,
    readLength: bases / Math.max(1, reads),
  };
}

function signpostsOf(slices: Slices, contigCount: number): Signposts {
  const writer = new SignpostWriter(contigCount);
  for (let contig = 0; contig < contigCount; contig++) {
    const inOrder = [...(slices[contig] ?? [])].sort((a, b) => a.containerStart - b.containerStart);
    let reach = 0;
    for (const { containerStart, start, span } of inOrder) {
      writer.add(contig, reach, { start: containerStart, skip: 0 }, containerStart);
      reach = Math.max(reach, start - 1 + span);
    }
  }
  return writer.finish();
}

/** The contigs that lie in a slice with others, which has no checksum of its stretch of the reference. */
function sharingSlices(slices: Slices, contigCount: number): number[] {
  const listings = listingsOf(slices);
  const shares = (slice: Slice): boolean => listings.get(placeOf(slice)) !== 1;
  return Array.from({ length: contigCount }, (_, contig) => contig).filter((contig) => slices[contig]?.some(shares));
}

export function findCramIndex(file: ReadFile, header: Header): Promise<FoundIndex> {
  return findIndex(file, ['.crai'], async (stored) => {
    const index = new (await import('@gmod/cram')).CraiIndex({ filehandle: handleOf(stored) });
    const slices = await index.getIndex();
    if (!(await spansFile(slices, file))) return undefined;

    async function containersIn(regions: readonly Region[]): Promise<Listed[]> {
      const found = await Promise.all(
        regions.map(({ contig, start, end }) => index.getEntriesForRange(contig, start, end)),
      );
      return containersAt(file, containersOf([...found.flat(), ...(slices[SEVERAL_CONTIGS] ?? [])]));
    }

    return {
      summary: () => summaryOf(slices, file, header.contigs),
      async signposts(job) {
        if (slices[SEVERAL_CONTIGS]) return undefined;
        const { reference, contigCount, name } = file;
        if (reference) await checkMd5s(reference, header, sharingSlices(slices, contigCount), name, job);
        return signpostsOf(slices, contigCount);
      },
      firstStart: async (contig) => Math.max(0, (slices[contig]?.[0].start ?? 0) - 1),
      segments: async (regions) => (await containersIn(regions)).map(({ segment }) => segment),
      async segmentsNear(region, job) {
        const containers = await containersIn([region]);
        // A slice on one contig has a checksum of its own stretch of the reference, and the others have none.
        if (file.reference && containers.some(({ covers }) => covers.contig === SEVERAL_CONTIGS)) {
          await checkMd5s(file.reference, header, [region.contig], file.name, job);
        }
        return containers.map(({ segment }) => segment);
      },
    };
  });
}
