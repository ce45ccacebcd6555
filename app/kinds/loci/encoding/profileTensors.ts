import type { Tensor } from '../../../dataset/encoder.ts';
import type { SequenceFile } from '../../../formats/fasta/sequenceIndex.ts';
import { zeroedBuffer } from '../../../runtime/buffers.ts';
import type { Job } from '../../../runtime/job.ts';
import { defineTask } from '../../../runtime/task.ts';
import type { ResidueEncoding } from '../../residues/encoding.ts';
import { ResidueTensors } from '../../residues/tensors.ts';
import { WindowReader } from '../source/bases.ts';
import type { Windows } from '../source/windows.ts';
import { countTrack } from '../tracks/count.ts';
import type { Channel } from './profileChannels.ts';

interface SequenceWork {
  reference: SequenceFile;
  encoding: ResidueEncoding;
  lists: Windows[];
}

interface CoverageWork {
  channels: Channel[];
  bins: number;
  lists: Windows[];
}

function sequencesOf({ reference, encoding, lists }: SequenceWork, job: Job): Tensor[] {
  const reader = new WindowReader(reference);
  return lists.map((windows) => {
    const encoded = new ResidueTensors(encoding, new Int32Array(windows.start.length).fill(windows.length));
    for (let window = 0; window < windows.start.length; window++) {
      job.check();
      encoded.set(window, reader.read(windows, window));
    }
    return encoded.tensors.sequence;
  });
}

/** Each track is read once for all the lists, and only one is open at a time. */
async function coveragesOf({ channels, bins, lists }: CoverageWork, job: Job): Promise<Tensor[]> {
  const size = channels.length * bins;
  const tensors = lists.map(({ start: { length: rows } }) => {
    const data = new Float32Array(zeroedBuffer(4 * rows * size), 0, rows * size);
    return { dtype: 'float32' as const, shape: [rows, channels.length, bins], data };
  });
  const regions = lists.flatMap(({ contig, start, minus, length }, list) =>
    Array.from(start, (first, row) => {
      return { contig: contig[row], start: first, end: first + length, minus: minus[row], list, row };
    }),
  );
  function store(region: number, channel: number, sums: Float64Array): void {
    const { minus, list, row } = regions[region];
    const at = row * size + (minus ? channels[channel].opposite : channel) * bins;
    tensors[list].data.set(sums, at);
    if (minus) tensors[list].data.subarray(at, at + bins).reverse();
  }
  for (const [channel, { track, counting, strand }] of channels.entries()) {
    if (counting.stranded && strand === 'reverse') continue;
    await countTrack(track, counting, { regions, bins }, job, (region, forward, reverse) => {
      store(region, channel, forward);
      if (counting.stranded) store(region, channel + 1, reverse);
    });
  }
  return tensors;
}

export const encodeProfiles = defineTask(
  'loci.profiles',
  async ({ sequence, coverage }: { sequence?: SequenceWork; coverage?: CoverageWork }, job) => {
    const sequences = sequence && sequencesOf(sequence, job);
    const coverages = coverage && (await coveragesOf(coverage, job));
    return (sequences ?? coverages ?? []).map((_, list): Record<string, Tensor> => ({
      ...(sequences && { sequence: sequences[list] }),
      ...(coverages && { coverage: coverages[list] }),
    }));
  },
);
