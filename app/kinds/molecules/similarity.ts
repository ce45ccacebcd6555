import { rowRange } from '../../dataset/column.ts';
import type { Groups, PairSimilarity } from '../../dataset/similarity.ts';
import type { Job } from '../../runtime/job.ts';
import { seededRandom } from '../../runtime/random.ts';
import { formatShare } from '../../runtime/wording.ts';
import { describeFingerprint } from './chemistry/fingerprint.ts';
import { CHEMISTRY_VERSION } from './chemistry/rdkit.ts';
import type { MoleculeContext, MoleculeDataset } from './dataset.ts';
import { tanimotoNearest, tanimotoTo } from './neighbours/nearest.ts';
import { tanimotoPairs } from './neighbours/pairs.ts';
import { groupsBy } from './neighbours/scaffolds.ts';

/** Up to this many molecules, the pairs down to WIDE_FLOOR are few enough to keep for any threshold above it. */
const FEW_MOLECULES = 10_000;
const WIDE_FLOOR = 0.3;
/** A threshold that this share of all pairs reaches does not tell related molecules from unrelated ones. */
const TOO_COMMON = 0.1;

export async function tanimotoSimilarity({ dataset, job: first }: MoleculeContext): Promise<PairSimilarity> {
  const { fingerprint, parent } = dataset.chemistry;
  const { checksum } = await dataset.structures(first);
  return {
    type: 'pairs',
    measure: `Tanimoto similarity (${describeFingerprint(fingerprint)}${parent ? ', of the parent' : ''})`,
    search: 'Every pair was compared.',
    unchecked: ['a shared scaffold, shape or series below the threshold'],
    exhaustive: true,
    defaultThreshold: 0.4,
    // Pairs multiply quickly as the floor falls, and a new search of a large set costs less than carrying them all.
    floor: (threshold) =>
      Math.min(
        threshold,
        dataset.length <= FEW_MOLECULES && fingerprint.type === 'morgan'
          ? WIDE_FLOOR
          : Math.floor(10 * threshold + 1e-9) / 10 || threshold,
      ),
    key: ['tanimoto', CHEMISTRY_VERSION, checksum, { ...fingerprint, parent }],
    async *pairs(floor, job, share?: { index: number; count: number }) {
      yield* tanimotoPairs(await dataset.fingerprints(job), floor, job, share);
    },
    async nearest(queries, targets, job) {
      const { faults } = await dataset.parsed(job);
      const readable = targets.filter((row) => !faults.has(row));
      const nearest = await tanimotoNearest(await dataset.fingerprints(job), queries, readable, job);
      queries.forEach((row, i) => {
        if (faults.has(row)) nearest.target[i] = -1;
      });
      return nearest;
    },
    async towards(record, job) {
      const fingerprints = await dataset.fingerprints(job);
      const { bytes, stride } = fingerprints;
      return tanimotoTo(
        bytes.subarray(record * stride, (record + 1) * stride),
        fingerprints,
        rowRange(0, dataset.length),
      );
    },
    duplicates: (job) => sameCompounds(dataset, job),
    sameness: 'the same compound',
    size: { unit: 'heavy atoms', of: async (job) => (await dataset.parsed(job)).atoms },
    warnings: async (threshold, job) => [
      ...(await dataset.survey(job)).warnings,
      ...(await thresholdWarnings(dataset, threshold, job)),
    ],
  };
}

async function sameCompounds(dataset: MoleculeDataset, job: Job): Promise<Groups> {
  const { faults, compound } = await dataset.parsed(job);
  const counts = new Map<number, number>();
  compound.forEach((key, row) => counts.set(key, (counts.get(key) ?? 0) + Number(!faults.has(row))));
  return groupsBy(dataset.length, (row) =>
    faults.has(row) || counts.get(compound[row]) === 1 ? undefined : compound[row],
  );
}

async function thresholdWarnings(dataset: MoleculeDataset, threshold: number, job: Job): Promise<string[]> {
  const side = 60;
  if (dataset.length < 2 * side) return [];
  const fingerprints = await dataset.fingerprints(job);
  const { bytes, stride } = fingerprints;
  const random = seededRandom(0);
  const draw = (): Uint32Array => new Uint32Array(side).map(() => Math.floor(random() * dataset.length));
  let reached = 0;
  for (const row of draw()) {
    const others = draw().filter((other) => other !== row);
    const similarities = tanimotoTo(bytes.subarray(row * stride, (row + 1) * stride), fingerprints, others);
    reached += similarities.filter((similarity) => similarity >= Math.fround(threshold)).length;
  }
  const share = reached / side ** 2;
  if (share < TOO_COMMON) return [];
  return [
    `About ${formatShare(Number(share.toFixed(2)))} of all pairs of molecules reach a similarity of ${threshold}, so few can be kept apart. ` +
      `Raise the threshold${dataset.chemistry.fingerprint.type === 'morgan' ? '' : ': this fingerprint scores higher than Morgan does'}.`,
  ];
}
