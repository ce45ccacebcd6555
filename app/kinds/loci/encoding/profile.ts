// A window of sequence, and the coverage under it.
import type { TensorSchema } from '../../../dataset/encoder.ts';
import { flagOf } from '../../../dataset/optionText.ts';
import { UsageError } from '../../../runtime/errors.ts';
import { formatCount } from '../../../runtime/wording.ts';
import { type ResidueEncoding, residueSchemas, resolveEncoding } from '../../residues/encoding.ts';
import type { Genome } from '../source/genome.ts';
import type { Loci } from '../source/loci.ts';
import { type Shape, windowsOf } from '../source/windows.ts';
import type { Tracks } from '../tracks/open.ts';
import type { Encoding } from './encoding.ts';
import { type Channel, channelsOf, channelTable, channelWarnings, describeChannels } from './profileChannels.ts';
import type { ProfileOptions } from './profileOptions.ts';
import { encodeProfiles } from './profileTensors.ts';

export interface Subject {
  dataset: { genome: Genome; loci: Loci; shape: Shape; tracks: Tracks };
  recipe: { encoding: ProfileOptions };
}

function checkOptions({ dataset: { genome, shape, tracks }, recipe: { encoding: options } }: Subject): void {
  const given = (...keys: (keyof ProfileOptions)[]): string | undefined => keys.find((key) => options[key]);
  if (!genome.reference && tracks.list.length === 0) {
    throw new UsageError(
      'A profile is the sequence or the coverage at a locus.',
      'Give --reference, --tracks or both.',
    );
  }
  const ofSequence = given('dtype', 'handleN');
  if (ofSequence && !genome.reference) {
    throw new UsageError(`${flagOf(ofSequence)} is for the sequence, which needs --reference.`, 'Give it, or neither.');
  }
  const ofCoverage = shape.trackLength === shape.length ? given('bin', 'count', 'stranded', 'shift') : 'trackLength';
  if (ofCoverage && tracks.list.length === 0) {
    throw new UsageError(`${flagOf(ofCoverage)} is for the coverage, which needs --tracks.`, 'Give both, or neither.');
  }
  const { bin = 1 } = options;
  for (const key of ['trackLength', 'jitter'] as const) {
    if (shape[key] % bin === 0) continue;
    const nearest = bin * Math.max(1, Math.round(shape[key] / bin));
    throw new UsageError(
      `${key === 'jitter' ? 'The jitter' : 'The coverage'} of ${formatCount(shape[key])} bases is no whole number of bins of ${formatCount(bin)}.`,
      `Choose another --bin, or ${flagOf(key)} ${nearest}.`,
    );
  }
}

function sequenceSchema(encoding: ResidueEncoding, { jitter }: Shape): TensorSchema {
  return { ...residueSchemas(encoding)[0], along: { axis: 0, step: 1, margin: jitter, turned: { 1: [3, 2, 1, 0] } } };
}

function coverageSchema(channels: Channel[], { trackLength, jitter }: Shape, bin: number): TensorSchema {
  const bins = (trackLength + 2 * jitter) / bin;
  return {
    name: 'coverage',
    dtype: 'float32',
    shape: [channels.length, bins],
    layout: { type: 'dense' },
    axes: { 0: channels.map(({ name }) => name) },
    along: { axis: 1, step: bin, margin: jitter / bin, turned: { 0: channels.map(({ opposite }) => opposite) } },
  };
}

function methodOf({ dataset, recipe }: Subject, sequence: ResidueEncoding | undefined, channels: Channel[]): string {
  const { length, trackLength, jitter } = dataset.shape;
  const { bin = 1 } = recipe.encoding;
  const ambiguous = sequence?.handleN === 'zero' ? 'zeros' : '0.25 in each column';
  return [
    sequence &&
      `The ${formatCount(length)} bases around each centre were one-hot encoded (${sequence.dtype}, columns ACGT, ambiguity codes as ${ambiguous}).`,
    channels.length > 0 &&
      `Coverage was taken over the ${formatCount(trackLength)} bases around each centre${bin > 1 ? `, summed in bins of ${formatCount(bin)}` : ''} (${describeChannels(channels, recipe.encoding).join('; ')}).`,
    jitter > 0 && `A margin of ${formatCount(jitter)} bases was stored on each side.`,
    dataset.loci.minus.includes(1) && 'Loci on the minus strand were reverse-complemented, with their tracks.',
  ]
    .filter(Boolean)
    .join(' ');
}

export function profileEncoding(subject: Subject): Encoding {
  checkOptions(subject);
  const { genome, loci, shape, tracks } = subject.dataset;
  const options = subject.recipe.encoding;
  const { dtype, handleN, bin = 1 } = options;
  const [length, trackLength] = [shape.length, shape.trackLength].map((bases) => bases + 2 * shape.jitter);
  const { reference } = genome;
  const sequence = reference && { reference, encoding: resolveEncoding({ dtype, handleN, length }, 'dna', length) };
  const channels = tracks.list.length > 0 ? channelsOf(tracks.list, options) : [];
  const hasCoverage = channels.length > 0;
  return {
    tensors: [
      ...(sequence ? [sequenceSchema(sequence.encoding, shape)] : []),
      ...(hasCoverage ? [coverageSchema(channels, shape, bin)] : []),
    ],
    ...(hasCoverage && { tables: { tracks: channelTable(channels, options) } }),
    method: methodOf(subject, sequence?.encoding, channels),
    warnings: channelWarnings(channels, options),
    encode: (lists) =>
      encodeProfiles({
        sequence: sequence && { ...sequence, lists: lists.map((rows) => windowsOf(loci, rows, length)) },
        coverage: hasCoverage
          ? { channels, bins: trackLength / bin, lists: lists.map((rows) => windowsOf(loci, rows, trackLength)) }
          : undefined,
      }),
  };
}
