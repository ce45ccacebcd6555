// The second look: for some records, the one among others with which each shares the closest region.
import type { Nearest } from '../../../../dataset/similarity.ts';
import type { Job } from '../../../../runtime/job.ts';
import { defineTask, shared } from '../../../../runtime/task.ts';
import { TILE_QUERIES, TILE_RESIDUES } from '../candidates/prefilter.ts';
import { Screen } from '../candidates/screen.ts';
import { neededForRegion, sieveOf } from '../candidates/sieve.ts';
import { cut } from '../found.ts';
import { codesAt, type Packed } from '../global/packed.ts';
import { strandsOf } from '../global/scoring.ts';
import type { LocalSearch } from '../plan.ts';
import { regionIdentities } from './identities.ts';

/** Of a query's candidates, this many with the most evidence are aligned. One is enough to show a leak. */
const MOST_ALIGNED = 64;

/** Queries and targets are ascending ranks. */
interface Look extends Omit<LocalSearch, 'rows'> {
  packed: Packed;
  queries: Uint32Array;
  targets: Uint32Array;
}

function candidatesOf({ packed, queries, targets, minOverlap }: Look, job: Job): Uint32Array[] {
  const { lengths, alphabet } = packed;
  const codes = Array.from(queries, (query) => codesAt(packed, query));
  const screen = new Screen(codes, sieveOf(alphabet), lengths[lengths.length - 1]);
  const passed = codes.map((): { target: number; strength: number }[] => []);
  const thin = (list: (typeof passed)[number]): void => {
    list.sort((a, b) => b.strength - a.strength).splice(MOST_ALIGNED);
  };
  for (const target of targets) {
    job.check();
    for (const strand of strandsOf(codesAt(packed, target), alphabet)) {
      const evidence = screen.weigh(strand);
      for (let i = 0; i < evidence.length; i++) {
        const strength = evidence[i] && evidence[i] / neededForRegion(minOverlap, codes[i].length, strand.length);
        if (strength >= 1 && passed[i].push({ target, strength }) === 2 * MOST_ALIGNED) thin(passed[i]);
      }
    }
  }
  passed.forEach(thin);
  return passed.map((list) => Uint32Array.from(new Set(list.map(({ target }) => target))).sort());
}

const lookTask = defineTask('sequences.nearestRegions', (look: Look, job) => {
  const { packed, queries, targets, minOverlap } = look;
  const screened = look.candidates === 'all' ? undefined : candidatesOf(look, job);
  return Array.from(queries, (query, i) => {
    const ranks = screened?.[i] ?? targets;
    const best = { query: packed.rows[query], target: -1, similarity: 0 };
    regionIdentities(packed, query, ranks, minOverlap, job).forEach((similarity, k) => {
      if (similarity > best.similarity) Object.assign(best, { target: packed.rows[ranks[k]], similarity });
    });
    return best;
  });
});

/** Records that `packed` lacks have no nearest, and are nobody's. */
export async function nearestRegions(
  packed: Packed,
  { candidates, minOverlap }: LocalSearch,
  records: { queries: Uint32Array; targets: Uint32Array },
  job: Job,
): Promise<Nearest> {
  const [queries, targets] = [records.queries, records.targets].map((rows) => {
    const wanted = new Set(rows);
    return shared(Uint32Array.from(packed.rows.keys()).filter((rank) => wanted.has(packed.rows[rank])));
  });
  const cost = (i: number): number => Math.max(packed.lengths[queries[i]], TILE_RESIDUES / TILE_QUERIES);
  const total = queries.reduce((sum, _, i) => sum + cost(i), 0);
  const tiles = cut({ start: 0, end: queries.length }, Math.min(TILE_RESIDUES, total / job.threads), cost);
  const calls = tiles.map(({ start, end }) =>
    lookTask({ packed, candidates, minOverlap, targets, queries: queries.slice(start, end) }),
  );
  const bestOf = new Map<number, { target: number; similarity: number }>();
  job.progress('Looking for shared regions', 0, queries.length);
  for await (const found of job.map(calls)) {
    for (const best of found) bestOf.set(best.query, best);
    job.progress('Looking for shared regions', bestOf.size, queries.length);
  }
  return {
    target: Int32Array.from(records.queries, (query) => bestOf.get(query)?.target ?? -1),
    similarity: Float32Array.from(records.queries, (query) => bestOf.get(query)?.similarity ?? 0),
  };
}
