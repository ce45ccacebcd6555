import { execFile } from 'node:child_process';
import { createReadStream } from 'node:fs';
import { statfs, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { promisify } from 'node:util';
import { errorCode, InputError, messageOf } from '../../../../runtime/errors.ts';
import { blameTemporaryFolder, temporaryFolder } from '../../../../runtime/files/temporary.ts';
import type { Job } from '../../../../runtime/job.ts';
import { type Candidates, taskRuns } from '../global/alignment.ts';
import { codesAt, firstTarget, type Packed } from '../global/packed.ts';
import { matrixOf } from '../global/scoring.ts';

/** The most targets that MMseqs2 reports for one query. Its own default, 300, would cut large families short. */
export const MOST_HITS = 10_000;

const PURPOSE = 'search with MMseqs2';
/** With less room than this, a failure of MMseqs2 is put down to the disk. Its own words name only a file. */
const LEAST_ROOM = 2 ** 20;

const settings = {
  protein: ['--dbtype', '1', '-s', '7.5'],
  dna: ['--dbtype', '2', '--search-type', '3', '-k', '11', '--strand', '2'],
  rna: ['--dbtype', '2', '--search-type', '3', '-k', '11', '--strand', '1'],
};

async function mmseqs(args: string[], job: Job, cwd?: string): Promise<string> {
  try {
    const { stdout } = await promisify(execFile)('mmseqs', args, { cwd, signal: job.signal, maxBuffer: 2 ** 26 });
    return stdout.trim();
  } catch (error) {
    job.check();
    if (errorCode(error) === 'ENOENT') {
      throw new InputError(
        'The mmseqs program is not on the PATH.',
        'Install MMseqs2, or leave out --aligner mmseqs2.',
      );
    }
    const disk = cwd && (await statfs(cwd).catch(() => undefined));
    if (disk && disk.blocks > 0 && disk.bavail * disk.bsize < LEAST_ROOM)
      throw blameTemporaryFolder({ code: 'ENOSPC' }, PURPOSE);
    const cause = messageOf(error).trim().split('\n').at(-1);
    throw new InputError(`MMseqs2 failed: "${cause}".`, 'Leave out --aligner mmseqs2 to use the built-in search.');
  }
}

export function mmseqsVersion(job: Job): Promise<string> {
  return mmseqs(['version'], job);
}

/** Sequences are named by rank, so that MMseqs2 never parses a user's header. */
function* fastaRecords(packed: Packed): Generator<string> {
  const letters = Buffer.from((packed.alphabet === 'protein' ? 'X' : 'N') + matrixOf(packed.alphabet).letters);
  for (const rank of packed.rows.keys()) {
    yield `>${rank}\n${Buffer.from(codesAt(packed, rank).map((code) => letters[code])).toString('latin1')}\n`;
  }
}

/** For each rank, the lower ranks with which it has a hit in either direction. */
async function search(packed: Packed, job: Job): Promise<number[][]> {
  const temporary = temporaryFolder(PURPOSE);
  const folder = temporary.path;
  try {
    job.progress('Searching with MMseqs2', 0, 1);
    await writeFile(join(folder, 'all.fasta'), fastaRecords(packed)).catch((error: unknown) => {
      throw blameTemporaryFolder(error, PURPOSE);
    });
    const files = ['all.fasta', 'all.fasta', 'hits.tsv', 'work'];
    const limits = ['-e', '10', '--max-seqs', `${MOST_HITS}`, '--threads', `${job.threads}`];
    const output = ['--format-output', 'query,target', '-v', '1'];
    await mmseqs(['easy-search', ...files, ...settings[packed.alphabet], ...limits, ...output], job, folder);
    const hits = Array.from(packed.rows, (): number[] => []);
    for await (const line of createInterface(createReadStream(join(folder, 'hits.tsv')))) {
      const [a, b] = line.split('\t').map(Number);
      if (a !== b) hits[Math.max(a, b)].push(Math.min(a, b));
    }
    return hits;
  } finally {
    await temporary.remove();
  }
}

/** MMseqs2 only proposes pairs. They are aligned again, so that identity means the same with either search. */
export async function* mmseqsCandidates(
  packed: Packed,
  floor: number,
  local: boolean,
  job: Job,
): AsyncGenerator<Candidates> {
  if (packed.rows.length < 2) return;
  const hits = await search(packed, job);
  for (const { start, end } of taskRuns({ start: 0, end: hits.length })) {
    const all = hits.slice(start, end).map((ranks) => Uint32Array.from(new Set(ranks)).sort());
    const targets = all.map((ranks, i) => {
      const first = firstTarget(packed, start + i, floor);
      return ranks.filter((rank) => rank >= first);
    });
    yield { start, targets, local: local ? all : undefined };
  }
}
