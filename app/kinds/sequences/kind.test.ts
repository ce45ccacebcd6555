import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { rowRange } from '../../dataset/column.ts';
import { AMINO_ACIDS, describeFile, folder, randomResidues, save, study } from './files.testing.ts';
import { sequenceQueries } from './queries.ts';
import { parseFields } from './source/headerFields.ts';

test.each([
  ['dna', 'acgtRYKMacgtacgt'],
  ['dna', `${'N'.repeat(500_000)}${'ACGT'.repeat(20_000)}`],
  ['rna', 'ACGUUAGC--N'],
  ['protein', 'MKVLAAGT*'],
  ['protein', 'MKRSDHVWYGA'],
])('%s is detected (%#)', async (alphabet, sequence) => {
  expect((await describeFile(`>a\n${sequence}\n`)).alphabet).toBe(alphabet);
});

test('a protein among DNA, an empty record and a repeated name are each reported', async () => {
  const { warnings, unreadable } = await describeFile(`>a\n${'ACGT'.repeat(200)}\n>p\n${'MKEL'.repeat(10)}\n>a\n`);
  expect(warnings.join('\n')).toMatch(
    /looks like protein, such as "p".*\n.*"a", has no sequence.*\n1 sequence repeats/,
  );
  expect(unreadable).toEqual({ 2: 'has no sequence' });
});

describe('proteins and nucleic acids in one file', () => {
  const proteins = Array.from({ length: 900 }, (_, i) => `>p${i}\n${randomResidues(30, AMINO_ACIDS)}\n`).join('');
  const mixed = `>linker\nGGGGSGGGGSGGGGS\n${proteins}>dna\nGATTACAGATTACA\n>rna\nGAUUACAGAUUACA\n>rna2\nCCAUUACAGAUU\n>tiny\nGAT\n`;

  test('are counted, however few and short', async () => {
    expect((await describeFile(mixed)).warnings).toEqual([
      expect.stringMatching(
        /read as protein, but 3 of its 905 sequences look like DNA or RNA, such as "dna".* --keep-alphabet/,
      ),
    ]);
    const stated = await describeFile('>1a_A mol:protein length:8 X\nMKELFPQW\n>1a_B mol:na length:4 X\nAAAA\n');
    expect(stated.warnings).toEqual([expect.stringMatching(/1 of its 2 sequences looks like DNA/)]);
  });

  test('keep their indices when one kind is dropped', async () => {
    const protein = await describeFile(mixed, { keepAlphabet: 'protein' });
    expect([protein.alphabet, Object.keys(protein.unreadable)]).toEqual(['protein', ['901', '902', '903']]);
    const { alphabet, residues, warnings } = await describeFile(mixed, { keepAlphabet: 'nucleotide' });
    expect([alphabet, ...warnings]).toEqual(['rna', '902 sequences are dropped as protein.']);
    expect(residues.slice(900)).toEqual(['', 'GATTACAGATTACA', 'GAUUACAGAUUACA', 'CCAUUACAGAUU', '']);
    await expect(describeFile(proteins, { keepAlphabet: 'nucleotide' })).rejects.toThrow(/no nucleotide sequence/);
  });
});

test('a record has its one-hot sequence, id and description, and is found by name', async () => {
  await study('>a\nAC\n>b some words label=2\nuN\n', {}, async ({ dataset, job }) => {
    const rows = Uint32Array.of(dataset.indexOf('b'));
    const [{ data, metadata }] = await dataset.records(rows, job);
    const [zeroed] = await dataset.records(rows, job, { handleN: 'zero' });
    expect([...zeroed.data.sequence.data]).toEqual([0, 0, 0, 1, 0, 0, 0, 0]);
    expect(data).toEqual({
      sequence: { dtype: 'float32', shape: [2, 4], data: Float32Array.of(0, 0, 0, 1, 0.25, 0.25, 0.25, 0.25) },
      ...{ residues: 'uN', sequence_id: 'b', description: 'some words label=2' },
    });
    expect(metadata).toEqual({ index: 1, length: 2, label: 2 });
    expect(dataset.indexOf('c')).toBe(-1);
  });
});

describe('labels and groups', () => {
  test.each([
    ['P1|Kingdom=Animal|GPI-anchored=1', { Kingdom: 'Animal', 'GPI-anchored': '1' }],
    ['sp|P1|A_HUMAN Albumin OS=Homo sapiens OX=9606 PE=1', { OS: 'Homo sapiens', OX: '9606', PE: '1' }],
    [
      'lcl|1 [gene=thrL] [protein=thr a=b leader] [x=join(1..2,5..9)]',
      { gene: 'thrL', protein: 'thr a=b leader', x: 'join(1..2,5..9)' },
    ],
    [
      'a [protein=3-oxoacyl-[acyl-[x]] synthase][gbkey=CDS]',
      { protein: '3-oxoacyl-[acyl-[x]] synthase', gbkey: 'CDS' },
    ],
    ['a [protein=[NiFe] hydrogenase [EC=1.12]] [gene=h]', { protein: '[NiFe] hydrogenase [EC=1.12]', gene: 'h' }],
    ['a [protein=cut [short] [gene=g]', { protein: 'cut [short', gene: 'g' }],
    ['a [protein="hot" dog] [note="x]y"]', { protein: '"hot" dog', note: 'x]y' }],
    ['u1;size=12;tax=d:A,p:B; rest', { size: '12', tax: 'd:A,p:B' }],
    ['a|class=kinase some protein', { class: 'kinase' }],
    ['a label=0.5 some protein', { label: '0.5' }],
    ['a note="x | y=z", kind=b, empty=', { note: 'x | y=z', kind: 'b', empty: '' }],
    ['a 1+1=2', {}],
  ])('the fields of %s', (header, fields) => expect(Object.fromEntries(parseFields(header))).toEqual(fields));

  test('come from fields and a pattern, and leave the built-in columns alone', async () => {
    const content = '>RF1_a label=x length=7\nGGCA\n>RF2_b\nANNN\n>c label=y\nGG\n';
    const { values, labels, warnings } = await describeFile(content, { headerPattern: '^(?P<family>RF\\d+)' });
    expect(values).toMatchObject({
      ...{ length: [4, 4, 2], gc: [0.75, 0, 1], ambiguous: [0, 0.75, 0] },
      ...{ label: ['x', null, 'y'], file_length: [7, null, null], family: ['RF1', 'RF2', null] },
    });
    expect(labels).toEqual(['label']);
    expect(warnings).toEqual(['--header-pattern does not match 1 header, such as "c label=y".']);
  });

  test.each([
    ['(', /cannot be used/],
    ['(a)', /no named group/],
    ['(?<x>z)', /matches no header/],
    ['(?<x>(a+)+z)', /takes too long/],
  ])('the pattern %s is refused', async (headerPattern, message) => {
    await expect(describeFile(`>${'a'.repeat(60)}\nAC\n`, { headerPattern })).rejects.toThrow(message);
  });
});

describe('a side table', () => {
  const content = '>sp|P1|A_HUMAN\nMKV\n>b words\nMKL\n>c\nMEE\n';

  test('is joined on whichever column holds the names or accessions', async () => {
    const sideTable = save('tm,entry,site\n41.5,b,x\n60,P1,y\n60,P1,y\n1,other,z\n', 'csv');
    const { values, warnings } = await describeFile(content, { sideTable });
    expect(values).toMatchObject({ tm: [60, 41.5, null], site: ['y', 'x', null] });
    expect(warnings).toEqual([expect.stringMatching(/no row for 1 sequence, such as "c"/)]);
  });

  test.each([
    ['id,tm\nb,1\nb,2\n', /Lines 2 and 3 .* different values for "b"/],
    ['id,tm\nq,1\n', /No column .* names/],
  ])('is refused if it is contradictory or foreign (%#)', async (table, message) => {
    await expect(describeFile(content, { sideTable: save(table, 'csv') })).rejects.toThrow(message);
  });
});

describe('a table', () => {
  test('opens by its sequence column, and keeps a bad row in its place', async () => {
    const table = 'Name;Peptide;label\nfirst one;SIINFEKL;0,5\nb;SII(ox)K;1\nc;;2\nd;GILGFVFTL;3\n';
    expect(await describeFile(table)).toMatchObject({
      ...{ alphabet: 'protein', labels: ['label'], ids: ['first one', 'b', 'c', 'd'] },
      residues: ['SIINFEKL', '', '', 'GILGFVFTL'],
      values: { label: [0.5, 1, 2, 3] },
      unreadable: { 1: 'has "(", which is not a residue, on line 3', 2: 'has no sequence' },
    });
  });

  test.each([
    ['molecules', 'structure,y\nCCCCCCCCCCCCCCCCCCCCCCO,1\nCCCCCCCCCCCCCCCCCCCCCCCCN,0\n', {}],
    ['molecules', 'smiles,target_sequence\nCCO,MKVLAAGIVGLLLAQWERTY\nCCN,MKVLAAGIVGLLLAQWERTY\n', {}],
    ['sequences', 'smiles,target\nCCO,MKVLAAGIV\nCCN,MKVLAAGIV\n', { sequenceColumn: 'Target' }],
    ['sequences', 'x,y\nACGTACGTAA,1\nTTGTACGTAA,0\n', {}],
  ])('holds %s (%#)', async (kind, content, source) => {
    expect(await study(content, source, async ({ dataset }) => dataset.kind)).toBe(kind);
  });

  test('is written back as a table, in which a formula is text and a leading gap is kept', async () => {
    const assignment = { names: ['train', 'test'], split: Uint8Array.of(1, 0) };
    await study('id,sequence\n=a,-ACGT\nb,GGGT\n', {}, (context) =>
      context.kind.writeNative(context, assignment, folder),
    );
    expect(readFileSync(join(folder, 'test.csv'), 'utf8')).toBe("id,sequence\n'=a,-ACGT\n");
  });
});

describe('a column of words', () => {
  const bases = [randomResidues(42), 'A'.repeat(12), randomResidues(30)];
  const proteins = [`M${randomResidues(30, AMINO_ACIDS)}`, `G${randomResidues(25, AMINO_ACIDS)}`];
  const kmers = (k: number, step: number) => (text: string) =>
    Array.from({ length: Math.ceil((text.length - k) / step) + 1 }, (_, i) => text.substr(i * step, k)).join(' ');
  const tableOf = (cells: string[]) => `text\tlabel\n${cells.map((cell, i) => `${cell}\t${i}\n`).join('')}`;

  test.each([
    ['overlapping 6-mers', bases, kmers(6, 1), /overlapping 6-mers that begin 1 apart/],
    ['6-mers every 4, the last one short', bases, kmers(6, 4), /that begin 4 apart/],
    ['overlapping 3-mers of proteins', proteins, kmers(3, 1), /overlapping 3-mers/],
    ['framed k-mers', bases, (text: string) => `<cls> ${kmers(3, 1)(text)} [SEP] [PAD]`, /overlapping 3-mers/],
    ['codons', bases, kmers(3, 3), /^$/],
    ['tokens of any length', bases, (text: string) => text.replace(/.{3,5}?A\B/g, '$& '), /^$/],
    ['single residues', proteins, kmers(1, 1), /^$/],
  ])('is found and read: %s', async (_, sequences, spell, warning) => {
    const { residues, warnings } = await describeFile(tableOf(sequences.map(spell)));
    expect([residues, warnings.join()]).toEqual([sequences, expect.stringMatching(warning)]);
  });

  test.each([
    ['no header', `${bases.map(kmers(6, 1)).join('\n')}\n`, bases],
    ['cells that begin like SMILES', 'cdr3,y\nC A S S L G F,1\nC A W S V F,0\n', ['CASSLGF', 'CAWSVF']],
  ])('may have %s', async (_, table, sequences) => expect((await describeFile(table)).residues).toEqual(sequences));

  test('may be three-letter codes', async () => {
    const { residues, unreadable } = await describeFile('peptide,y\nMet-Lys-Trp-Gln,1\nASP GLU PHE,0\nAla-Gly-Orn,1\n');
    expect([residues, Object.keys(unreadable)]).toEqual([['MKWQ', 'DEF', ''], ['2']]);
  });

  test('drops a row that breaks its rule, and obeys the user', async () => {
    const table = tableOf([...bases.map(kmers(3, 1)), 'ACG TTT GGA']);
    expect((await describeFile(table)).unreadable).toEqual({ 3: 'is not written in overlapping 3-mers, on line 5' });
    expect((await describeFile(table, { kmerStep: 3 })).residues[1]).toBe('A'.repeat(30));
  });

  test('is no sequence if it is prose', async () => {
    const table = 'protein,seq\nHEAT SHOCK PROTEIN BETA ONE,MKVLAAGIV\nSERUM ALBUMIN PRECURSOR,MKWVTFISL\n';
    expect(await describeFile(table)).toMatchObject({ residues: ['MKVLAAGIV', 'MKWVTFISL'], warnings: [] });
  });
});

describe('windows', () => {
  const genome = '>chr1 label=x\nACGTAC\nNNNNGG\nT\n>tiny label=y\nAC\n>chr2 label=z\nTTTTT\n';

  test('are whole, keep their place and their parent’s columns, and obey the limit on N', async () => {
    const { ids, residues, values, warnings, noun } = await describeFile(genome, { window: 4, stride: 3, maxN: 0.25 });
    expect(ids).toEqual(['chr1:1-4', 'chr1:4-7', 'chr1:10-13', 'chr2:1-4']);
    expect(residues).toEqual(['ACGT', 'TACN', 'NGGT', 'TTTT']);
    expect(values).toMatchObject({
      ...{ sequence_id: ['chr1', 'chr1', 'chr1', 'chr2'], label: ['x', 'x', 'x', 'z'] },
      ...{ start: [0, 3, 9, 0], end: [4, 7, 13, 4] },
    });
    expect([noun, ...warnings]).toEqual(['window', '1 sequence is shorter than one window of 4, and not used.']);
  });

  test('are cut from the intervals of a BED file, whose fields they keep', async () => {
    const intervals = save(
      '\ufefftrack name=x\r\n# note\r\nchr2\t1\t5\tpeak one\t7\t-\r\n\r\n"chr1"\t4\t8\tb\t.\t+\r\n',
    );
    expect((await describeFile(genome, { intervals })).residues).toEqual(['TTTT', 'ACNN']);
    const { ids, values } = await describeFile(genome, { intervals, window: 2, maxN: 0 });
    expect(ids).toEqual(['chr2:2-3', 'chr2:4-5', 'chr1:5-6']);
    expect(values).toMatchObject({ name: ['peak one', 'peak one', 'b'], score: [7, 7, null], label: ['z', 'z', 'x'] });
  });

  test.each([
    ['#\n2 0 4', /Line 2 .* "2", .* it is "chr2"/],
    ['chr2\t0\t6', /past the end of chr2, at 5/],
    ['chr2\t3\t3', /at or before its start/],
    ['chr2\t1.5\t4', /not an interval/],
    ['# nothing', /has no intervals/],
  ])('a bad BED file is refused (%#)', async (bed, message) => {
    await expect(describeFile(genome, { intervals: save(bed) })).rejects.toThrow(message);
  });

  test('tell the split where they lie', async () => {
    const { cutFrom } = await study(genome, { window: 5, stride: 4 }, (context) => context.kind.kinship!(context));
    expect(cutFrom!.references[2]).toEqual({ name: 'chr2', length: 5 });
    expect([...cutFrom!.reference, ...cutFrom!.start, ...cutFrom!.end]).toEqual([0, 0, 0, 2, 0, 4, 8, 0, 5, 9, 13, 5]);
  });
});

describe('FASTQ', () => {
  const fastq = '@a/1\nAACG\n+\n!"#$\n@b/1 x\nT\n+\nI\n@a/2\nGG\n+\n56\n';

  test('mates are one family', async () => {
    const { families } = await study(fastq, {}, (context) => context.kind.kinship!(context));
    expect([...families!]).toEqual([0, 1, 0]);
  });

  test('qualities are cropped and reversed with their bases', async () => {
    const rows = Uint32Array.of(0, 2);
    const [{ tensors, table }] = await study(
      fastq,
      {},
      async (context) =>
        context.job.run((await context.kind.encoder(context, { train: rows, kept: rows })).encode([rows])),
      { encoding: 'tokens', length: 3, reverseComplement: true },
    );
    expect([...tensors.tokens.data]).toEqual([1, 1, 2, 3, 4, 4, 3, 3, 0, 2, 2, 0]);
    expect([...tensors.quality_scores.data]).toEqual([0, 1, 2, 2, 1, 0, 20, 21, 0, 21, 20, 0]);
    expect(table.id).toMatchObject({ values: ['a/1', 'a/1', 'a/2', 'a/2'] });
  });

  test.each([
    ['Zbh', /look like Phred\+64.* 57 to 71.* --qualities phred64/],
    [';Zh', /look like Solexa.* --qualities solexa/],
    ['III', /^$/],
    ['#Zh', /^$/],
    ['Z~~', /^$/],
  ])('the scale of %s is questioned only if it seems another', async (scores, warning) => {
    expect((await describeFile(`@a\nACG\n+\n${scores}\n`)).warnings.join()).toMatch(warning);
  });

  // Solexa's -5, 0 and 9 are Phred's 1, 3 and 10 (Cock et al. 2010).
  test.each([
    ['phred64', '@Zh', [0, 26, 40]],
    ['solexa', ';@I', [1, 3, 10]],
    ['phred33', '@Zh', [31, 57, 71]],
  ] as const)('%s gives Phred scores, and is written back as it was', async (qualities, scores, expected) => {
    const content = `@a\nACG\n+\n${scores}\n`;
    await study(content, { qualities }, async (context) => {
      const [{ data }] = await context.dataset.records(Uint32Array.of(0), context.job);
      expect([[...data.quality_scores!.data], context.dataset.warnings]).toEqual([expected, []]);
      await context.kind.writeNative(context, { names: ['old'], split: Uint8Array.of(0) }, folder);
    });
    expect(readFileSync(join(folder, 'old.fastq'), 'utf8')).toBe(content);
  });

  test('a scale that does not fit is refused', async () => {
    await expect(describeFile(fastq, { qualities: 'phred64' })).rejects.toThrow(/a\/1 in .* has the quality "!"/);
    await expect(describeFile('>a\nAC\n', { qualities: 'phred64' })).rejects.toThrow(/--qualities is for FASTQ/);
  });

  test('native output is the records as they were', async () => {
    const assignment = { names: ['train', 'test'], split: Uint8Array.of(0, 0, 0) };
    await study(fastq, {}, (context) => context.kind.writeNative(context, assignment, folder));
    expect(readFileSync(join(folder, 'train.fastq'), 'utf8')).toBe(fastq);
  });
});

describe('what the window asks', () => {
  const million = 2 ** 20;

  test('a motif is found once across the border between two parts of a long sequence', async () => {
    const content = `>a\n${'C'.repeat(million - 2)}GATTACA${'C'.repeat(50)}TGTAATC\n>b\nGATTAC\n`;
    await study(content, {}, async (context) => {
      expect([...(await sequenceQueries['sequences.motif'].answer(context, { motif: 'GATTACA' }))]).toEqual([2, 0]);
      const hits = await sequenceQueries['sequences.hits'].answer(context, { sequence: 0, motif: 'GATTACA' });
      expect([...hits.starts, ...hits.reversed]).toEqual([million - 2, million + 55, 0, 1]);
    });
  });

  test('a long region is a profile, with the windows that overlap it', async () => {
    const content = `>a\n${'N'.repeat(10_240)}${'GCCA'.repeat(2560)}\n`;
    const { content: profile, windows } = await study(content, { window: 5000, maxN: 0.1 }, (context) =>
      sequenceQueries['sequences.region'].answer(context, { sequence: 0, start: 0, end: 99_999 }),
    );
    expect(profile).toEqual({
      gc: new Float64Array(1024).fill(NaN).fill(0.75, 512),
      ambiguous: new Float64Array(1024).fill(1, 0, 512),
      isSampled: false,
    });
    expect([...windows!.start]).toEqual([10_000, 15_000]);
  });

  test('names sort with their numbers in order of size', async () => {
    const order = await study('>chr10\nA\n>chrX\nA\n>Chr2\nA\n', {}, (context) =>
      sequenceQueries['sequences.byName'].answer(context, {}),
    );
    expect([...order]).toEqual([2, 0, 1]);
  });
});

test('the two strands of DNA have one k-mer profile, of unit length', async () => {
  const { values, dimensions } = await study('>a\nAAAAACNGGGGG\n>b\nCCCCCNGTTTTT\n', {}, (context) =>
    context.kind.features!(context, rowRange(0, 2)),
  );
  expect(dimensions).toBe(4 ** 5 / 2);
  expect(values.subarray(0, dimensions)).toEqual(values.subarray(dimensions));
  expect([...values.subarray(0, dimensions).filter(Boolean)]).toEqual(Array(3).fill(Math.fround(Math.sqrt(1 / 3))));
});
