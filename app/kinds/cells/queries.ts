import * as z from 'zod';
import { columnOf, noInput } from '../../dataset/queries.ts';
import { defineQuery } from '../../dataset/request.ts';
import { sparseRows } from '../../formats/anndata/stack/matrices.ts';
import { InputError } from '../../runtime/errors.ts';
import type { CellContext } from './dataset.ts';
import { columnsOf } from './explore/expression.ts';
import { categoriesOf, levelsOf } from './explore/shades.ts';
import { type Gene, geneLabels, searchGenes } from './source/genes.ts';

const MOST_FOUND = 50;
const MOST_HIGHEST = 18;
/** Embeddings made for the eye come first. */
const PICTURES = [/umap/i, /tsne/i, /draw_graph|spatial|phate|mde/i, /pca/i, /./];

const place = z.int().min(0);

function labelsOf(context: CellContext): Promise<string[]> {
  return context.stage('cells gene labels', null, async ({ dataset }) => geneLabels(dataset));
}

/** What a cell expresses most. */
export interface Profile {
  total: number;
  detected: number;
  highest: (Gene & { value: number })[];
}

export const cellQueries = {
  'cells.embeddings': defineQuery(noInput, async ({ dataset }: CellContext) => {
    const ordered = new Set(
      PICTURES.flatMap((pattern) => dataset.obsm.filter(({ name, width }) => width >= 2 && pattern.test(name))),
    );
    return Array.from(ordered, ({ name, width }) => ({ name, width }));
  }),

  'cells.positions': defineQuery(
    z.strictObject({ name: z.string(), axes: z.tuple([place, place]) }),
    async ({ dataset, job }: CellContext, { name, axes }) => {
      const entry = dataset.obsm.find((candidate) => candidate.name === name && Math.max(...axes) < candidate.width);
      if (!entry) throw new InputError(`${dataset.name} has no such axes in "${name}".`, 'Choose another embedding.');
      return columnsOf(dataset, entry, axes, `Reading ${name}`, job);
    },
  ),

  'cells.categories': defineQuery(z.strictObject({ column: z.string() }), async (context, { column }) =>
    categoriesOf(column, await columnOf(context, column)),
  ),

  'cells.levels': defineQuery(
    z.union([z.strictObject({ column: z.string() }), z.strictObject({ gene: place })]),
    async (context: CellContext, by) => {
      const { dataset } = context;
      if ('column' in by) {
        const column = await columnOf(context, by.column);
        if (column.type === 'number') return levelsOf(by.column, new Float32Array(column.values));
        throw new InputError(`The column "${by.column}" does not hold numbers.`);
      }
      const { counts } = dataset;
      const label = (await labelsOf(context)).at(by.gene);
      if (!counts || label === undefined) throw new InputError(`${dataset.name} has no values for this gene.`);
      return context.stage('cells gene', by.gene, async ({ job }) =>
        levelsOf(label, await columnsOf(dataset, counts, [by.gene], `Reading ${label}`, job)),
      );
    },
  ),

  'cells.genes': defineQuery(z.strictObject({ text: z.string().max(200) }), async (context: CellContext, { text }) =>
    searchGenes(await labelsOf(context), text, MOST_FOUND),
  ),

  'cells.profile': defineQuery(
    z.strictObject({ record: place }),
    async (context: CellContext, { record }): Promise<Profile> => {
      const { name, length, counts, reader, matrices } = context.dataset;
      if (!counts || record >= length) throw new InputError(`${name} has no counts for this cell.`);
      const labels = await labelsOf(context);
      const byRows = await matrices.byRows(counts, context.job);
      const { indices, data } = sparseRows(reader, byRows, Uint32Array.of(record));
      const entries = Array.from(indices, (gene, i) => ({ gene, label: labels[gene], value: data[i] }));
      const detected = entries.filter(({ value }) => value > 0).sort((a, b) => b.value - a.value);
      const total = detected.reduce((sum, { value }) => sum + value, 0);
      return { total, detected: detected.length, highest: detected.slice(0, MOST_HIGHEST) };
    },
  ),
};
