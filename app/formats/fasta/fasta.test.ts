import { IndexedFasta } from '@gmod/indexedfasta';
import {
  chmodSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterAll, describe, expect, test } from 'vitest';
import { Cache } from '../../runtime/cache.ts';
import { InputError } from '../../runtime/errors.ts';
import { inlineMachine, Job } from '../../runtime/job.ts';
import { seededRandom } from '../../runtime/random.ts';
import { END_OF_FILE } from '../bgzf/block.ts';
import { deflateBlocks } from '../bgzf/deflate.ts';
import { openFasta } from './fasta.ts';
import { ResidueReader } from './residueReader.ts';

const folder = mkdtempSync(join(tmpdir(), 'aliquot-fasta-'));
afterAll(() => rmSync(folder, { recursive: true }));

let files = 0;
function save(content: string | Uint8Array): string {
  const path = join(folder, `${files++}.fa`);
  writeFileSync(path, content);
  return path;
}

const text = (bytes: Uint8Array) => Buffer.from(bytes).toString('latin1');

async function readAll(path: string, job = new Job()) {
  const fasta = await openFasta(path, job);
  try {
    return fasta.names().map((name, i) => [name, fasta.headers.description(i), text(fasta.residues(i))]);
  } finally {
    fasta.close();
  }
}

const random = seededRandom(1);
const bases = (length: number) => Array.from({ length }, () => 'ACGTacgtN'[Math.floor(random() * 9)]).join('');
const wrap = (sequence: string, width: number) => sequence.replace(new RegExp(`.{1,${width}}`, 'g'), '$&\n');

const records = [
  ['long', 'café au lait', bases(150_001)],
  ['protein', '', 'MKV-LA.AG*'],
  ['last', 'a > b', bases(16_384)],
];
const render = (lines: (sequence: string) => string) =>
  records.map(([name, description, sequence]) => `>${name} ${description}\n${lines(sequence)}`).join('');
const clean = render((sequence) => wrap(sequence, 60));

describe('every form of a file gives the same records', () => {
  test.each<[string, string | Uint8Array]>([
    ['clean', clean],
    ['one line a record', render((sequence) => `${sequence}\n`)],
    ['no last line end', clean.trimEnd()],
    ['CRLF', clean.replaceAll('\n', '\r\n')],
    ['CR', clean.replaceAll('\n', '\r')],
    ['a byte-order mark', `\ufeff${clean}`],
    ['files with marks, joined', clean.replaceAll(/^>/gm, '\ufeff>')],
    ['UTF-16', Buffer.from(`\ufeff${clean}`, 'utf16le')],
    ['Latin-1', Buffer.from(clean, 'latin1')],
    ['blank lines', `\n\n${clean.replaceAll('\n', '\n\n')}`],
    ['ragged lines', render((sequence) => `${sequence.replaceAll('GA', 'G\nA')}\n`)],
    ['blocks and indents', render((sequence) => `  ${sequence.replace(/.{10}/g, '$& ')}\t\n `)],
    ['comments', `; old style\n${render((sequence) => wrap(sequence, 7000).replaceAll('\n', '\n;note\n'))}`],
    ['a NUL after each alignment, as MMseqs2 writes A3M', `${clean.replaceAll('\n>', '\n\0>')}\0`],
    ['a NUL on a line of its own', `${clean.replaceAll('\n>', '\n\0\n>')}\0\n`],
    ['Ctrl-Z at the end', `${clean.trimEnd()}\x1a`],
    ['gzip', gzipSync(clean)],
    ['bgzip', Buffer.concat([...deflateBlocks(Buffer.from(clean)), END_OF_FILE])],
    ['gzip in two members', Buffer.concat([gzipSync(clean.slice(0, 999)), gzipSync(clean.slice(999))])],
  ])('%s', async (_, content) => expect(await readAll(save(content))).toEqual(records));
});

test('any range is read, and clipped to the record', async () => {
  const fasta = await openFasta(save(clean), new Job());
  for (let i = 0; i < 200; i++) {
    const start = Math.floor(random() * 151_000);
    const end = start + Math.floor(random() * 40_000);
    expect(text(fasta.residues(0, start, end))).toBe(records[0][2].slice(start, end));
  }
  expect([fasta.indexOf('last'), fasta.indexOf('constructor')]).toEqual([2, -1]);
  fasta.close();
});

test('empty and garbled records keep their place, each with its reason', async () => {
  const fasta = await openFasta(save('>a\n>b\nAC\nA7\n>a\nGG\n>d'), new Job());
  expect([...fasta.lengths]).toEqual([0, 0, 2, 0]);
  expect(Object.fromEntries(fasta.unreadable)).toEqual({
    0: 'has no sequence',
    1: 'has "7", which is not a residue, on line 4',
    3: 'has no sequence',
  });
  fasta.close();
});

test('FASTQ may be wrapped, and its qualities may begin with "@"', async () => {
  const fasta = await openFasta(save('@a x\r\nACG\r\nT\r\n+a\r\n@I!\r\n~\r\n\r\n@e\n\n+\n\n@b\nGG\n+\n+#'), new Job());
  const scores = new Uint8Array(5);
  const reader = new ResidueReader(fasta.file);
  reader.copyQualities(0, 0, 4, scores, 0);
  reader.copyQualities(2, 1, 2, scores, 4);
  expect([text(reader.read(0)), text(reader.read(2)), ...scores]).toEqual(['ACGT', 'GG', 31, 40, 0, 93, 2]);
  fasta.close();
});

test.each<[string | Uint8Array, RegExp]>([
  ['>a\nACGT\nAC>b\nGG\n', /Line 3 of .* header glued/],
  ['>a\r\nACGT\r\n\0\0\0', /Line 3 .* zero bytes/],
  ['>a\nACG\0\n>b\nAC\n', /Line 2 .* zero bytes/],
  ['>a\nAC\n\0\nAC\n', /Line 3 .* zero bytes/],
  [Buffer.from('>a\nACGT\n', 'utf16le'), /If it is UTF-16/],
  ['ACGT\n', /Line 1 .* not a header/],
  ['\n\n', /holds no sequences/],
  ['@a\nACGT\n+\nII', /cut short/],
  ['@a\nACGT\n', /cut short/],
  ['@a\nACGT\n+\nIII\n@b\nA\n+\nI\n', /Line 4 .* each of 4 bases/],
  ['@a\nACGT\n@b\nA\n+\nI\n', /Line 3 .* no qualities/],
  [gzipSync(clean).subarray(0, 5000), /cut short/],
  [Buffer.concat(Array(100).fill(gzipSync(Buffer.alloc(2 ** 22, 'A')))), /250 times its size/],
])('a bad file is refused with its cause (%#)', async (content, message) => {
  await expect(readAll(save(content))).rejects.toThrow(message);
});

test('a mutated file is read or refused, and what is indexed can be read', async () => {
  const fastq = '@a\nACGT\nAC\n+\nIIII\nII\n@b\nGGN\n+\n@+I\n';
  const originals = ['>a x\nACGT\nAC\n>b\nGGN\n', fastq, gzipSync(fastq)];
  const pick = (count: number) => Math.floor(random() * count);
  let refused = 0;
  for (let round = 0; round < 600; round++) {
    const bytes = Buffer.from(originals[round % 3]);
    for (let i = 0; i <= round % 4; i++) {
      bytes[pick(bytes.length)] = round % 2 ? pick(256) : '>@+;\n\r \xef'.charCodeAt(pick(8));
    }
    const path = save(round % 5 ? bytes : bytes.subarray(0, pick(bytes.length)));
    const fasta = await openFasta(path, new Job(), { keepIndex: false }).catch((error: unknown) => {
      expect(error).toBeInstanceOf(InputError);
      refused++;
    });
    fasta?.lengths.forEach((length, record) => expect(fasta.residues(record)).toHaveLength(length));
    fasta?.close();
  }
  expect(refused).toBeGreaterThan(100);
  expect(refused).toBeLessThan(550);
});

describe('the .fai', () => {
  const body = wrap(bases(60_000), 60).repeat(150);
  const large = `>one first\n${body}>two\n${body}`;

  async function opens(path: string, cache?: Cache) {
    let scanned = false;
    const fasta = await openFasta(path, new Job(inlineMachine(cache), () => (scanned = true)));
    fasta.close();
    return { scanned, names: fasta.names(), description: fasta.headers.description(0) };
  }

  test('serves @gmod/indexedfasta', async () => {
    const path = save(clean.replaceAll('\n', '\r\n'));
    await readAll(path);
    const other = new IndexedFasta({ path });
    expect(await other.getSequence('long', 70_000, 70_200)).toBe(records[0][2].slice(70_000, 70_200));
    expect(await other.getSequence('protein', 0, 99)).toBe(records[1][2]);
  });

  test('is reused only while it describes the file', async () => {
    const path = save(large);
    const whole = { names: ['one', 'two'], description: 'first' };
    expect(await opens(path)).toEqual({ ...whole, scanned: true });
    expect(await opens(path)).toEqual({ ...whole, scanned: false });
    const right = readFileSync(`${path}.fai`, 'utf8');
    for (const wrong of [
      right.split('\n')[0],
      right.replace('two', 'too'),
      right.replace('9000000', '8999940'),
      right.replace('9000000', '9'.repeat(30)),
      right.replace('60\t61', '70\t71'),
      '',
    ]) {
      writeFileSync(`${path}.fai`, wrong);
      expect(await opens(path)).toEqual({ ...whole, scanned: true });
      expect(readFileSync(`${path}.fai`, 'utf8')).toBe(right);
    }
  });

  test('that hides ragged lines in mid-record gives an error, never other residues', async () => {
    const path = save(large);
    await opens(path);
    const fai = readFileSync(`${path}.fai`);
    // One line end moves 100,000 bytes down, so that the record's size and both of its ends stay as they were.
    const [from, to] = [large.indexOf('\n', 5000), 105_000];
    writeFileSync(path, `${large.slice(0, from)}${large.slice(from + 1, to)}\n${large.slice(to)}`);
    writeFileSync(`${path}.fai`, fai);
    await expect(readAll(path)).rejects.toThrow(/one in .* does not match its index/);
  });

  test('gives way to the cache where it cannot be written', async () => {
    const path = save(large);
    mkdirSync(`${path}.fai`);
    const cache = new Cache(join(folder, 'cache'));
    expect((await opens(path, cache)).scanned).toBe(true);
    expect(await opens(path, cache)).toEqual({ scanned: false, names: ['one', 'two'], description: 'first' });
    expect(readdirSync(folder).filter((name) => name.endsWith('.partial'))).toEqual([]);
  });

  test.skipIf(process.platform === 'win32')('is not written into a folder whose mode forbids it', async () => {
    const readOnly = mkdtempSync(join(folder, 'read-only-'));
    writeFileSync(join(readOnly, 'a.fa'), clean);
    chmodSync(readOnly, 0o555);
    const found = await readAll(join(readOnly, 'a.fa')).finally(() => chmodSync(readOnly, 0o755));
    expect([found, readdirSync(readOnly)]).toEqual([records, ['a.fa']]);
  });

  test.each([
    ['notes', 'my notes\n', 0o644],
    ['a table', 'long\t1\t2\t3\t4\tfive\n', 0o644],
    ['a read-only index', 'other\t4\t7\t4\t5\n', 0o444],
  ])('does not replace %s of that name', async (_, content, mode) => {
    const path = save(clean);
    writeFileSync(`${path}.fai`, content, { mode });
    expect([await readAll(path), readFileSync(`${path}.fai`, 'utf8')]).toEqual([records, content]);
  });

  test.skipIf(process.platform === 'win32')('is read through a link, which stays a link', async () => {
    const path = save(large);
    await opens(path);
    const link = join(folder, 'link.fa');
    for (const extension of ['', '.fai', '.gzi']) symlinkSync(path + extension, link + extension);
    expect((await opens(link)).scanned).toBe(false);
    writeFileSync(path, Buffer.concat([...deflateBlocks(Buffer.from(clean)), END_OF_FILE]));
    expect([await readAll(link), readlinkSync(`${link}.fai`)]).toEqual([records, `${path}.fai`]);
  });

  test('is not written when it is turned off, or cannot describe the file', async () => {
    const off = save(clean);
    (await openFasta(off, new Job(), { keepIndex: false })).close();
    const others = ['>a\nAC\nACG\n', '>a\nAC\n>a\nAC\n', '>a\rAC\r', gzipSync(clean)].map(save);
    for (const path of others) await readAll(path);
    for (const path of [off, ...others]) expect(statSync(`${path}.fai`, { throwIfNoEntry: false })).toBeUndefined();
  });
});
