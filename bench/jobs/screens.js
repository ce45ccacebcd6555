import { join } from 'node:path';

const SCREEN = ['--method', 'leak-free', '--group-by', 'condition', '--controls', 'ctrl', '--combinations', '+'];

/** @param {import('../bench.js').Bench} bench */
export default function (bench) {
  if (bench.growth) return;
  for (const [cells, genes, pairs] of [
    [100_000, 105, 131],
    [1_000_000, 300, 44_850],
  ]) {
    const path = bench.data(`screen-${genes}.h5ad`, 'screen.py', cells, genes, pairs);
    const ours = bench.aliquot('split', path, ...SCREEN, '--out', join(bench.scratch, 'split.csv'));
    const theirs = pairs < 1000 ? bench.peer('screen_split.py', path, 120) : undefined;
    const least = theirs && JSON.parse(theirs.stdout);
    const compared = least ? `; the solver drops ${least.dropped}${least.proven ? ', the least possible' : ''}` : '';
    bench.report({
      job: `A screen of ${cells} cells, ${genes} genes and ${pairs} combinations, split leak-free`,
      ours,
      peer: theirs && 'HiGHS',
      theirs,
      note: `drops ${JSON.parse(ours.stdout).sizes.dropped} cells${compared}`,
    });
  }
}
