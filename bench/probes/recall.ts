// Of the hits in an MMseqs2 table that have 30% identity by our definition, prints how many pass the prefilter, for
// the queries in one share of the search. Sequences must be named by their number.
import { readFileSync } from 'node:fs';
import { screenedCandidates } from '../../app/kinds/residues/neighbours/candidates/prefilter.ts';
import { fastaTexts, sourceOf } from '../../app/kinds/residues/neighbours/families.testing.ts';
import { identities } from '../../app/kinds/residues/neighbours/global/alignment.ts';
import { pack } from '../../app/kinds/residues/neighbours/global/packed.ts';
import { rowsUpTo } from '../../app/kinds/residues/neighbours/source.ts';
import { Job } from '../../app/runtime/job.ts';
import { counted, formatShare } from '../../app/runtime/wording.ts';

const THRESHOLD = 0.3;
const SHARE = { index: 1, count: 4 };

const [fasta, table] = process.argv.slice(2);
const job = new Job();
const source = sourceOf(fastaTexts(fasta), 'protein');
const packed = await pack(source, rowsUpTo(source), job);
const ranks = new Uint32Array(source.lengths.length);
packed.rows.forEach((row, rank) => (ranks[row] = rank));

const hits = Array.from(packed.rows, () => new Set<number>());
for (const line of readFileSync(table, 'latin1').trim().split('\n')) {
  const [a, b] = line.split('\t', 2).map((name) => ranks[Number(name)]);
  if (a !== b) hits[Math.max(a, b)].add(Math.min(a, b));
}

let [neighbours, found] = [0, 0];
for await (const { start, targets } of screenedCandidates(packed, THRESHOLD, SHARE, job)) {
  targets.forEach((candidates, i) => {
    const theirs = Uint32Array.from(hits[start + i]).sort();
    const identity = identities(packed, start + i, theirs, job);
    const close = theirs.filter((_, k) => identity[k] >= THRESHOLD);
    neighbours += close.length;
    found += close.filter((target) => candidates.includes(target)).length;
  });
}
console.log(`finds ${formatShare(found / neighbours)} of a sample of ${counted(neighbours, 'pair')} of the peer's`);
