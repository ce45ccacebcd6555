import { asCategories, rowRange } from '../../dataset/column.ts';
import type { Context } from '../../dataset/kind.ts';
import type { PairSimilarity, Spans } from '../../dataset/similarity.ts';
import { graphOf } from '../../neighbours/search.ts';
import { InputError } from '../../runtime/errors.ts';
import { columnNamed } from '../pose.ts';
import { reasonFor, splitOf } from '../split.ts';
import { describeRecords } from './audit.ts';
import type { Neighbourhood } from './findings.ts';
import { rounded } from './nearest.ts';
import { overlapOf } from './overlaps.ts';

type Near = { index: number; similarity: number }[];

/** The `count` records most like one record, in whatever split. */
export async function neighbourhoodOf(context: Context, record: number, count: number): Promise<Neighbourhood> {
  const { recipe, kind, dataset } = context;
  if (record >= dataset.length) throw new InputError(`${dataset.name} has no record with index ${record}.`);
  const split = await splitOf(context);
  const similarity = await kind.similarity(context);
  let threshold = null;
  let near: Near = [];
  if (similarity.type === 'pairs') {
    threshold = recipe.split.threshold ?? similarity.defaultThreshold;
    near = await similarTo(context, similarity, threshold, record, count);
  } else if (similarity.type === 'spans') {
    near = overlapping(similarity.spans, record);
  } else {
    const { codes } = asCategories(await columnNamed(context, similarity.column));
    for (let index = 0; index < codes.length && near.length < count && codes[record] >= 0; index++) {
      if (index !== record && codes[index] === codes[record]) near.push({ index, similarity: 1 });
    }
  }
  near = near.sort((a, b) => b.similarity - a.similarity || a.index - b.index).slice(0, count);
  const described = await describeRecords(
    context,
    split,
    near.map(({ index }) => index),
  );
  return {
    threshold,
    neighbours: described.map((its, i) => ({ ...its, similarity: rounded(near[i].similarity) })),
    reason: reasonFor(split, record) || undefined,
  };
}

async function similarTo(
  context: Context,
  search: PairSimilarity,
  threshold: number,
  record: number,
  count: number,
): Promise<Near> {
  const { start, neighbour, similarity, floor, crowds } = await graphOf(context, search, threshold);
  const edges = Array.from(rowRange(start[record], start[record + 1])).filter(
    (edge) => similarity[edge] >= Math.fround(floor),
  );
  const near =
    crowds && search.nearest ? [] : edges.map((edge) => ({ index: neighbour[edge], similarity: similarity[edge] }));
  if (!search.nearest || near.length >= count) return near;
  // Similarity is symmetric, so asking every record about this one gives them all in one search.
  const found = await search.nearest(rowRange(0, context.dataset.length), Uint32Array.of(record), context.job);
  return Array.from(found.similarity, (value, index) => ({ index, similarity: value })).filter(
    ({ index }) => index !== record && found.target[index] >= 0,
  );
}

function overlapping(spans: Spans, record: number): Near {
  const near: Near = [];
  for (let index = 0; index < spans.reference.length; index++) {
    const similarity = index === record ? 0 : overlapOf(spans, record, index);
    if (similarity > 0) near.push({ index, similarity });
  }
  return near;
}
