// What is said of an open dataset of cells.
import type { Description } from '../../../dataset/dataset.ts';
import type { Origin } from '../../../formats/anndata/origin.ts';
import { counted, listed } from '../../../runtime/wording.ts';
import type { Joined } from './join.ts';
import type { Outline } from './outline.ts';
import type { Scale } from './scale.ts';

/** What the values of the chosen matrix look like. */
export interface Look {
  /** Each scale that occurs, with the first file that has it. */
  scales: { scale: Scale; file: string }[];
  /** The layers that look like counts in every file. */
  countLayers: string[];
}

export function lookOf({ outlines, layers }: Joined): Look {
  const scales = distinct(outlines.map(({ scale }) => scale)).map((scale) => ({
    scale,
    file: (outlines.find((outline) => outline.scale === scale) as Outline).name,
  }));
  // The other layers are looked at only in files whose chosen one does not hold counts.
  const looked = outlines.filter(({ scale }) => scale && scale !== 'counts');
  const countLayers = layers.filter(
    (name) => looked.length > 0 && looked.every((file) => file.countLayers.includes(name)),
  );
  return { scales, countLayers };
}

/** Where to find counts instead. */
export function countsRemedy({ countLayers: [layer] }: Look): string {
  return layer ? `For counts, use --layer ${layer}.` : 'No layer looks like counts.';
}

function distinct<T>(values: (T | undefined)[]): T[] {
  return [...new Set(values)].filter((value) => value !== undefined);
}

export function describe(joined: Joined, name: string): Pick<Description, 'facts' | 'warnings'> {
  const { origins } = joined.stack;
  const { outlines, genes, counts, layers, obsm } = joined;
  const look = lookOf(joined);
  const [one, other] = look.scales;
  const modalities = distinct(origins.map(({ modality }) => modality));
  const choices = distinct(origins.flatMap((origin) => origin.modalities));
  const unused = distinct(outlines.flatMap((outline) => outline.unused));
  const repeats = genes.length - new Set(genes).size;
  const choose = layers.length > 0 ? ` Choose from ${listed(layers)} with --layer.` : '';
  const warnings = [
    ...fileWarnings(origins),
    !counts && `${name} has no X, so its cells have no counts.${choose}`,
    unused.length > 0 && `Left out, being neither a column nor a matrix of numbers: ${listed(unused)}.`,
    repeats > 0 && `${counted(repeats, 'gene has', 'genes have')} the name of an earlier one. All are kept, in order.`,
    other &&
      `${counts?.name} looks ${inWords(one.scale)} in ${one.file} but ${inWords(other.scale)} in ${other.file}, so their values cannot be compared. ${countsRemedy(look)}`,
    ...joined.warnings,
  ].filter((warning) => typeof warning === 'string');
  const facts = {
    format: listed(distinct(origins.map(({ format }) => format))),
    // A saved recipe keeps this guess, and applies it to every file.
    ...(modalities.length === 1 && { modality: modalities[0] }),
    ...(choices.length > 1 && { modalities: choices }),
    genes: genes.length,
    matrix: counts ? listed(distinct(counts.pieces.map(({ layout }) => layout))) : 'none',
    ...(one && { values: listed(look.scales.map(({ scale }) => scale)) }),
    layers,
    obsm: obsm.map((entry) => entry.name),
  };
  return { facts, warnings };
}

export function inWords(scale: Scale): string {
  return scale === 'counts' ? 'like counts' : scale;
}

/** A warning that many files give, but for their names, is given for the first. */
function fileWarnings(origins: Origin[]): string[] {
  const alike = new Map<string, string[]>();
  for (const { name, warnings } of origins) {
    for (const warning of warnings) {
      const key = warning.replaceAll(name, '').replace(/\d[\d,]*/g, '');
      alike.set(key, [...(alike.get(key) ?? []), warning]);
    }
  }
  return Array.from(alike.values(), ([first, ...more]) =>
    more.length > 0 ? `${first} The like holds for ${counted(more.length, 'more file')}.` : first,
  );
}
