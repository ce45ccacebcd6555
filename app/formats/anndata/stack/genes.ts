// The genes of several files, matched by name, and what their var frames agree on.
import { asCategories, type Column, type Value } from '../../../dataset/column.ts';
import type { Frame, Storage } from '../frame.ts';
import { commonStorage, inOrder, type StackedColumn } from './frames.ts';

/** A missing word is empty and a missing number null. A value is undefined where two files differ. */
interface Annotation {
  type: Column['type'];
  storage: Storage;
  values: (Value | undefined)[];
}

/** The genes of one file or of many, as plain data. */
export interface GeneList {
  names: string[];
  /** A column that only some of the files have is undefined. */
  annotations: Map<string, Annotation | undefined>;
}

function valuesOf(column: Column): Value[] {
  if (column.type === 'text') return column.values;
  const values: Value[] = [];
  if (column.type === 'category') for (const code of column.codes) values.push(code < 0 ? '' : column.categories[code]);
  else for (const value of column.values) values.push(Number.isNaN(value) ? null : value);
  return values;
}

export function geneListOf(frame: Frame, names: string[]): GeneList {
  const annotations = frame.columns.map(({ name, type }) => {
    const series = frame.column(name);
    return [name, { type, storage: series.storage(), values: valuesOf(series.read()) }] as const;
  });
  return { names, annotations: new Map(annotations) };
}

/**
 * The genes of any of the lists that were added, in the order in which they first came. The second gene of a name is
 * matched with the second of that name. Adding the union of some lists is the same as adding them one by one.
 */
export class GeneUnion {
  readonly list: GeneList = { names: [], annotations: new Map() };
  private readonly placeOf = new Map<string, number>();
  /** For each gene, the number of the last list that had it. */
  private readonly lastIn: number[] = [];
  private added = 0;

  /** Gives the place of each of the list's genes. */
  add({ names, annotations }: GeneList): Int32Array {
    const known = this.list.names.length;
    const places = this.placesOf(names);
    const own = this.list.annotations;
    for (const name of new Set([...own.keys(), ...annotations.keys()])) {
      const theirs = annotations.get(name);
      const ours = this.added === 0 && theirs ? { ...theirs, values: [] } : own.get(name);
      own.set(name, ours && theirs && merged(ours, theirs, places, known));
    }
    this.added++;
    return places;
  }

  private placesOf(names: string[]): Int32Array {
    const { list, placeOf, lastIn, added } = this;
    const places = new Int32Array(names.length);
    const repeats = new Map<string, number>();
    for (let i = 0, place = -1; i < names.length; i++) {
      let key = names[i];
      // Files of one reference list their genes in one order, and to compare costs less than to look up.
      place = list.names[place + 1] === key ? place + 1 : (placeOf.get(key) ?? -1);
      while (place >= 0 && lastIn[place] === added) {
        const repeat = (repeats.get(names[i]) ?? 0) + 1;
        repeats.set(names[i], repeat);
        place = placeOf.get((key = `${names[i]}\0${repeat}`)) ?? -1;
      }
      if (place < 0) placeOf.set(key, (place = list.names.push(names[i]) - 1));
      lastIn[(places[i] = place)] = added;
    }
    return places;
  }
}

function merged(ours: Annotation, theirs: Annotation, places: Int32Array, known: number): Annotation | undefined {
  if ((ours.type === 'number') !== (theirs.type === 'number')) return undefined;
  const { values } = ours;
  for (let i = 0; i < places.length; i++) {
    if (places[i] >= known) values[places[i]] = theirs.values[i];
    else if (values[places[i]] !== theirs.values[i]) values[places[i]] = undefined;
  }
  const type = ours.type === theirs.type ? ours.type : 'category';
  return { type, storage: { type: commonStorage(ours.storage, theirs.storage).type }, values };
}

/** The columns that all files have and agree on for the `kept` genes, and the names of the others. */
export function agreedColumns(
  { annotations }: GeneList,
  kept: number[],
): { infos: StackedColumn[]; columns: Column[]; others: string[] } {
  const [infos, columns, others]: [StackedColumn[], Column[], string[]] = [[], [], []];
  for (const [name, annotation] of annotations) {
    const values = kept.map((gene) => annotation?.values[gene]);
    if (!annotation || values.includes(undefined)) {
      others.push(name);
      continue;
    }
    infos.push({ name, type: annotation.type, storage: annotation.storage });
    columns.push(columnOf(annotation, values as Value[]));
  }
  return { infos, columns, others };
}

function columnOf({ type, storage }: Annotation, values: Value[]): Column {
  if (type === 'number') {
    return {
      type,
      values: Float64Array.from(values, (value) => Number(value ?? NaN)),
      integer: /int/.test(storage.type),
    };
  }
  const text: Column = { type: 'text', values: values as string[] };
  return type === 'text' ? text : inOrder(asCategories(text), storage);
}
