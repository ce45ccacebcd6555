import { readFileSync } from 'node:fs';
import { join } from 'node:path';

/** Where Debian's mmseqs2-examples puts its 20,000 UniProt proteins. */
const PROTEINS = process.env.ALIQUOT_UNIPROT ?? '/usr/share/doc/mmseqs2/example-data/DB.fasta.gz';

/** @param {string} path */
const linesOf = (path) => readFileSync(path, 'latin1').trim().split('\n');

/**
 * Counts the peer's clear hits from test to train. Sequences are named by their number, and take one line each.
 * @param {string} fasta
 * @param {string} hits
 * @param {string} table
 */
function partedHits(fasta, hits, table) {
  const lengths = linesOf(fasta).flatMap((line) => (line.startsWith('>') ? [] : [line.length]));
  const [header, ...rows] = linesOf(table).map((line) => line.split(','));
  const splits = rows.map((row) => row[header.indexOf('split')]);
  const clear = linesOf(hits)
    .map((line) => line.split('\t').map(Number))
    .filter(([a, b, identity, columns, ...rest]) => {
      const covers = columns >= 0.8 * Math.min(lengths[a], lengths[b]);
      return splits[a] === 'test' && splits[b] === 'train' && identity >= 0.35 && covers && rest[6] <= 1e-5;
    });
  const leaking = new Set(clear.map(([query]) => query)).size;
  const dropped = splits.filter((split) => split === 'dropped').length;
  return `drops ${dropped}; ${leaking} test proteins have a hit of the peer's in train, at 35% over 80% of the shorter`;
}

/** @param {import('../bench.js').Bench} bench */
export default function uniprot(bench) {
  const proteins = bench.existing(PROTEINS);
  /** @param {string} method */
  const tableOf = (method) => join(bench.scratch, `${method}.csv`);
  /** @type {(fasta: string, method: string) => import('../bench.js').Measurement} */
  const split = (fasta, method) => bench.aliquot('split', fasta, '--method', method, '--out', tableOf(method));
  if (bench.growth) {
    // The search is quadratic, so twice the proteins are already four times the work.
    const doubled = bench.data('proteins-40000.fasta', 'numbered_proteins.py', proteins, '--and-reversed');
    bench.report({ job: '40,000 proteins to a leak-free split', ours: split(doubled, 'leak-free') });
    return;
  }
  const mmseqs = bench.program('mmseqs');
  const fasta = bench.data('proteins-20000.fasta', 'numbered_proteins.py', proteins);
  const hits = join(bench.scratch, 'hits.m8');
  const theirs = bench.time(mmseqs, 'easy-search', fasta, fasta, hits, join(bench.scratch, 'mmseqs'), '-v', 1);
  for (const method of ['leak-free', 'similarity']) {
    const ours = split(fasta, method);
    const notes = [partedHits(fasta, hits, tableOf(method))];
    if (method === 'similarity') notes.push(bench.probe('recall', fasta, hits));
    const job = `20,000 UniProt proteins to a ${method} split`;
    bench.report({ job, ours, peer: 'mmseqs easy-search', theirs, target: '2×', note: notes.join('; ') });
  }
}
