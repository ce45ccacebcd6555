import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../../scripts/shell.js';
import { Unavailable } from '../bench.js';

/** DataSAIL holds the whole similarity matrix, which for all of HIV is 13.5 GB a copy. */
const ROWS = 5000;

/** @param {import('../bench.js').Bench} bench */
export default function (bench) {
  if (bench.growth) return;
  const python = process.env.DATASAIL_PYTHON;
  if (!python)
    throw new Unavailable('set DATASAIL_PYTHON to a Python that has datasail and pip, in its own environment');
  const [part, ours, theirs] = ['part.csv', 'ours.csv', 'theirs.csv'].map((name) => join(bench.scratch, name));
  const lines = readFileSync(bench.corpus('molecules/HIV.csv'), 'utf8').split(/[\r\n]+/);
  writeFileSync(part, `${lines.slice(0, ROWS + 1).join('\n')}\n`);

  const row = {
    job: `the first ${ROWS} rows of HIV to a similarity split`,
    ours: bench.aliquot('split', part, '--method', 'similarity', '--out', ours),
    peer: 'DataSAIL',
    theirs: bench.time(python, join(root, 'bench/peers/datasail_split.py'), part, theirs),
  };
  const { leakage } = JSON.parse(bench.aliquotAgain('audit', theirs, '--split-column', 'split').stdout);
  const share = Math.round(100 * leakage.testWithTrainNeighbour);
  bench.report({ ...row, note: `in DataSAIL's split ${share}% of test has a neighbour in train` });
}
