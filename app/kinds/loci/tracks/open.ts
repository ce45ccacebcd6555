// Tells the formats of tracks by their content, and sets them on the genome.
import type { Json } from '../../../dataset/dataset.ts';
import { flagOf } from '../../../dataset/optionText.ts';
import { type Probe, probeFile } from '../../../dataset/probe.ts';
import { tellingNames } from '../../../dataset/several/names.ts';
import { formatOf } from '../../../formats/alignments/file.ts';
import { isBigWig, openBigWig } from '../../../formats/bigwig/file.ts';
import { openTabix } from '../../../formats/tabix/file.ts';
import { holdSpans, MOST_HELD_LINES, tooManyLines } from '../../../formats/textTrack/held.ts';
import { firstLine, layoutOfLine } from '../../../formats/textTrack/layout.ts';
import { InputError, UsageError } from '../../../runtime/errors.ts';
import type { Job } from '../../../runtime/job.ts';
import { shared } from '../../../runtime/task.ts';
import { counted, listed } from '../../../runtime/wording.ts';
import type { LocusSource } from '../options.ts';
import { openReads, readTrack } from '../reads/track.ts';
import { type Genome, matchContigs } from '../source/genome.ts';
import type { Loci } from '../source/loci.ts';
import { checkFit } from './fit.ts';
import type { Spans, SpanTrack, Track } from './track.ts';

const MOST_WARNINGS = 8;

export interface Tracks {
  list: Track[];
  facts: Record<string, Json>;
  warnings: string[];
}

interface OpenedTrack {
  track: Track;
  warnings: string[];
  /** The name of one of its contigs. */
  example?: string;
}

interface OpenedSpans {
  format: SpanTrack['format'];
  spans: Spans;
  declared: { name: string; length?: number }[];
  warnings?: string[];
}

function notATrack(name: string, line: string | undefined): InputError {
  if (line === undefined) return new InputError(`${name} has only comments and headings.`, 'Leave it out.');
  const text = line.slice(0, 80).replaceAll('\t', ' ');
  const sign = /[\p{C}\ufffd]/u.test(text) ? '' : `: its first line is "${text}"`;
  return new InputError(
    `${name} is not a BAM, CRAM, bigWig, bedGraph or fragment file${sign}.`,
    "A bedGraph's lines are contig, start, end and value, and a fragment file's contig, start, end, barcode and count.",
  );
}

async function openSpans(probe: Probe, job: Job): Promise<OpenedSpans> {
  if (isBigWig(probe)) {
    const { file, contigs } = await openBigWig(probe);
    return { format: 'bigWig', spans: { type: 'bigWig', file }, declared: contigs };
  }
  const line = await firstLine(probe, job);
  const layout = line === undefined ? undefined : layoutOfLine(line);
  if (!layout) throw notATrack(probe.name, line);
  const text = { ...layout, path: probe.path, name: probe.name };
  const opened = (spans: Spans, names: string[], warnings?: string[]): OpenedSpans => {
    return { format: layout.format, spans, declared: names.map((name) => ({ name })), warnings };
  };
  const indexed = probe.gzipped ? await openTabix(text.path, text.name) : undefined;
  if (indexed) return opened({ type: 'indexed', text, tabix: indexed.file }, indexed.file.contigs, indexed.warnings);
  const { held, contigs } = await job.run(holdSpans(text));
  return opened({ type: 'held', held }, contigs);
}

async function openTrack(probe: Probe, genome: Genome, source: LocusSource, job: Job): Promise<OpenedTrack> {
  const { path, name } = probe;
  if (formatOf(probe)) {
    const opened = await openReads(probe, job);
    const reads = await readTrack(opened, genome, source, job);
    const format = reads.file.format === 'CRAM' ? 'CRAM' : 'BAM';
    const track: Track = { path, name, format, contigs: reads.contigs, reads };
    return { track, warnings: reads.warnings, example: opened.contigs.at(0)?.name };
  }
  const { format, spans, declared, warnings = [] } = await openSpans(probe, job);
  const matching = matchContigs(genome, declared, name);
  const track = { path, name, format, contigs: shared(matching.theirs), spans };
  // A header often names more contigs than are used, but text names only those that it has lines on.
  const unknown = declared.filter((_, own) => matching.ours[own] < 0).map((contig) => contig.name.slice(0, 100));
  if (genome.reference && format !== 'bigWig' && unknown.length > 0) {
    warnings.push(`The lines of ${name} on ${listed(unknown, 3)} match no contig of ${genome.name}, and are not used.`);
  }
  return { track, warnings: [...warnings, ...matching.warnings], example: declared.at(0)?.name };
}

function describe({ name, format, spans }: Track): string {
  if (spans?.type === 'held') return `${name} (${format}, ${counted(spans.held.starts.length, 'line')})`;
  return `${name} (${format}${spans?.type === 'indexed' ? ', indexed' : ''})`;
}

/** Thousands of tracks can all have the same thing wrong. */
function abridged(warnings: string[]): string[] {
  if (warnings.length <= MOST_WARNINGS + 1) return warnings;
  return [
    ...warnings.slice(0, MOST_WARNINGS),
    `The tracks have ${counted(warnings.length - MOST_WARNINGS, 'more warning')}.`,
  ];
}

/** In turn, since without a reference each can give the genome its contigs' lengths. */
export async function openTracks(
  paths: string[],
  genome: Genome,
  loci: Loci,
  source: LocusSource,
  job: Job,
): Promise<Tracks> {
  const names = tellingNames(paths);
  const used = [...new Set(loci.contig)].filter((contig) => contig >= 0);
  const opened = [];
  let heldLines = 0;
  for (const [i, path] of paths.entries()) {
    job.progress('Opening tracks', i, paths.length);
    if (names.indexOf(names[i]) < i) throw new UsageError(`--tracks names ${path} twice.`, 'Give it once.');
    const { track, warnings, example } = await openTrack(await probeFile(path, names[i]), genome, source, job);
    if (track.spans?.type === 'held') heldLines += track.spans.held.starts.length;
    if (heldLines > MOST_HELD_LINES) throw tooManyLines(track.name);
    opened.push({ track, warnings, example });
  }
  const list = opened.map(({ track }) => track);
  const forReads = (['minMapq', 'excludeFlags'] as const).find((key) => source[key] !== undefined);
  if (forReads && !source.candidates && !list.some((track) => track.reads)) {
    throw new UsageError(`${flagOf(forReads)} is for tracks that are BAM or CRAM files, and none is.`, 'Leave it out.');
  }
  const misfits = [];
  for (const { track, example } of opened) misfits.push(...(await checkFit(track, example, genome, used)));
  return {
    list,
    facts: list.length > 0 ? { tracks: listed(list.map(describe)) } : {},
    warnings: [...abridged(opened.flatMap(({ warnings }) => warnings)), ...abridged(misfits)],
  };
}
