import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { probeFile } from '../../dataset/probe.ts';
import { InputError } from '../../runtime/errors.ts';
import { scratchFolder } from '../../runtime/files/scratch.testing.ts';
import { Job } from '../../runtime/job.ts';
import { seededRandom, shuffle } from '../../runtime/random.ts';
import { holdSpans, readHeld } from './held.ts';
import { firstLine, layoutOfLine } from './layout.ts';
import { SpanLines } from './lines.ts';

const GRAPH = 'chr1\t0\t5\t1.5\nchr1\t100000\t100002\t-0.001\nchr2\t3\t4\t0\n';
const SPANS = [
  ['chr1', 0, 5, 1.5],
  ['chr1', 100_000, 100_002, Math.fround(-0.001)],
  ['chr2', 3, 4, 0],
];

async function hold(text: string | Uint8Array, path = scratchFolder()('track')) {
  writeFileSync(path, text);
  const layout = layoutOfLine((await firstLine(await probeFile(path), new Job())) ?? '');
  if (!layout) throw new InputError('It is no track.');
  const { contigs, held } = await new Job().run(holdSpans({ ...layout, path, name: 'track' }));
  return (start = 0, end = Infinity) => {
    const spans: unknown[][] = [];
    contigs.forEach((name, contig) => readHeld(held, { contig, start, end }, (...span) => spans.push([name, ...span])));
    return spans;
  };
}

test.each([
  ['chr1\t0\t5\t-2e-3', 'bedGraph'],
  ['chr1 0 5 nan', 'bedGraph'],
  ['chr1\t0\t50\tcell_7\t2', 'fragments'],
  ['chr1\t0\t50\tAAACGAAAGACTCGGA-1\t2\t+', 'fragments'],
  ['chr1\t0\t50', undefined],
  ['chr1\t0\t50\tpeak_1', undefined],
  ['chr1\t0\t50\tN\t1000\t+', undefined],
  ['chr1\t0\t50\t3\t2', undefined],
  ['chr1\t0\t50\tpeak_1\t268\t.\t0\t0\t0\t21', undefined],
])('%s is %s', (line, format) => {
  expect(layoutOfLine(line)?.format).toBe(format);
});

test.each([
  ['headings', `browser hide all\ntrack type=bedGraph\n# made by hand\nchrom\tstart\tend\tvalue\n${GRAPH}\n`],
  ['a long header', '# primary_contig=scaffold\n'.repeat(3000) + GRAPH],
  ['spaces and CRLF', GRAPH.replaceAll('\t', '  ').replaceAll('\n', '\r\n')],
  ['CR, and no last line end', GRAPH.trim().replaceAll('\n', '\r')],
  ["R's forms", GRAPH.replace(/chr\d/g, '"$&"').replace('100000', '1e+05').replace('4\t0', '4\tNA')],
  ['UTF-16', Buffer.from(`\ufeff${GRAPH}`, 'utf16le')],
])('a bedGraph may have %s', async (_, text) => {
  expect((await hold(text))()).toEqual(SPANS);
});

test.each([
  ['chr2\t9\t10\t1,5', 'Line 4 of track has "1,5" as its value'],
  ['chr2\t9\t10\tinf', 'has "inf" as its value'],
  ['chr2\t-9\t10\t1', 'has "-9" as its start'],
  ['chr2\t9\t9\t1', 'does not end after it starts'],
  ['chr2\t9\t10', 'has 3 fields where the first has 4'],
  ['chr1\t4\t10\t1', 'has two values for chr1:5'],
])('the line %s is refused', async (line, cause) => {
  await expect(hold(GRAPH + line)).rejects.toThrow(cause);
});

test('lines are read and numbered alike wherever the text is cut', () => {
  const text = Buffer.from('1\t0\t1\t0.1\r\n1\t1\t2\t0.30000000000000004\r\n\r\n1\t2\t3\t123456.789\r\n');
  for (let cut = 0; cut <= text.length; cut++) {
    const pieces = [text.subarray(0, cut), text.subarray(cut)].values();
    const lines = new SpanLines({ format: 'bedGraph', fields: 4 }, pieces, Error);
    const found = [];
    while (lines.next()) found.push(lines.line, lines.value);
    expect(found).toEqual([1, 0.1, 2, 0.30000000000000004, 4, 123456.789]);
  }
});

test('a region has every fragment that overlaps it, however long and in whatever order', async () => {
  const random = seededRandom(2);
  const fragments = Array.from({ length: 900 }, (_, i) => [i * 7, i * 7 + 1 + Math.floor(random() ** 30 * 3000)]);
  const lines = shuffle([...fragments], random).map(([start, end]) => `1\t${start}\t${end}\tcell\t5\n`);
  const spansIn = await hold(lines.join(''));
  for (let start = 0; start < 8000; start += 97) {
    const overlapping = fragments.filter(([first, end]) => first < start + 20 && end > start);
    expect(spansIn(start, start + 20)).toEqual(overlapping.map((span) => ['1', ...span, 1]));
  }
});

test.each([GRAPH, '#\n1\t5\t90\tAC-1\t2\n1\t7\t30\tGT-1\t1\n'])('a mutated file is read or refused', async (text) => {
  const [random, path] = [seededRandom(3), scratchFolder()('track')];
  const outcomes = new Set();
  for (let round = 0; round < 150; round++) {
    const at = Math.floor(random() * text.length);
    const mutant = Buffer.from(round % 5 === 0 ? text.slice(0, at) : text);
    mutant[at] = [0, 9, 10, 0x39, 0xff, random() * 256][round % 6];
    const outcome = await hold(mutant, path).catch((error) => error);
    if (!(outcome instanceof InputError)) expect(outcome(), `round ${round}`).not.toEqual([]);
    outcomes.add(typeof outcome);
  }
  expect(outcomes.size).toBe(2);
});
