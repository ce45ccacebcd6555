// Whole tensors are compared with pysam's in conformance/loci. Here are the odd cases, worked out by hand.
import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import type { Encoder } from '../../../dataset/encoder.ts';
import { runOnce } from '../../../document/document.ts';
import type { Alignment } from '../../../formats/sam/batchWriter.ts';
import { recipeSchema } from '../../../recipe/schema.ts';
import { scratchFolder } from '../../../runtime/files/scratch.testing.ts';
import { alignment, writeBam } from '../reads/bam.testing.ts';

/** The tensor of the window CGTAC, which begins at 1. */
async function encode(reads: Alignment[], encoding: object, more: object = {}): Promise<number[]> {
  const folder = scratchFolder();
  writeFileSync(folder('a.fa'), '>1\nACGTACGT\n');
  writeFileSync(folder('a.bed'), '1\t1\t6\n');
  const tracks = [writeBam(folder('a.bam'), [{ name: '1', length: 8 }], reads, { index: 'bai' })];
  const source = { path: folder('a.bed'), reference: folder('a.fa'), tracks, length: 5, ...more };
  return runOnce(recipeSchema.parse({ source, encoding }), async (context) => {
    const rows = Uint32Array.of(0);
    const assignment = { names: ['all'], split: Uint8Array.of(0) };
    const encoder = (await context.kind.encoder(context, { train: rows, kept: rows, assignment })) as Encoder;
    const [{ tensors }] = await context.job.run(encoder.encode([rows]));
    return Array.from(Object.values(tensors)[0].data, Number);
  });
}

test.each([
  ['an insertion before its first base', alignment(2, '1I2M', 'AGT'), '.GT..', '.....'],
  ['an insertion after its last base', alignment(2, '2M1I', 'GTA'), '.G*..', '..i..'],
  ['an insertion after the window', alignment(4, '2M1I1M', 'ACAG'), '...A*', '....i'],
  ['an insertion before the window', alignment(0, '1M1I1M', 'AAC'), 'C....', '.....'],
  ['an insertion in two parts', alignment(1, '1M1I1P1I1M', 'CAAG'), '*G...', 'i....'],
  ['an insertion after a deletion', alignment(1, '1M1D1I1M', 'CAT'), '*.T..', '.i...'],
  ['an insertion after an intron', alignment(1, '1M1N1I1M', 'CAT'), 'C.T..', '.....'],
  ['an empty insertion', alignment(1, '1M0I1M', 'CG'), 'CG...', '.....'],
  ['N, R and =', alignment(1, '3M', 'NR='), '**T..', '.....'],
  ['no bases', alignment(1, '1M1I1M', ''), '.....', '.....'],
])('a read with %s', async (_, read, bases, insertions) => {
  const image = await encode([read], { encoding: 'pileup', rows: 1, referenceRows: 0 });
  const letters: Record<number, string> = { 250: 'A', 30: 'C', 180: 'G', 100: 'T', 0: '*' };
  expect(Array.from(bases, (_, i) => (image[7 * i + 3] ? letters[image[7 * i]] : '.')).join('')).toBe(bases);
  const counts = await encode([read], { encoding: 'base-counts' });
  expect(Array.from(bases, (_, i) => '.i'[counts[12 * i + 5]]).join('')).toBe(insertions);
});

test.each([
  ['pileup', { rows: 5 }, {}, 'leaves none of the 5 for reads'],
  ['pileup', {}, { reference: undefined }, 'shows the reference'],
  ['pileup', {}, { tracks: undefined }, 'needs reads'],
  ['base-counts', {}, { trackLength: 3 }, '--track-length is for the profile'],
  ['base-counts', {}, { reference: undefined }, 'has "=" for bases'],
])('%s refuses %o of %o', async (encoding, options, source, cause) => {
  await expect(encode([alignment(1, '1M', '=')], { encoding, ...options }, source)).rejects.toThrow(cause);
});
