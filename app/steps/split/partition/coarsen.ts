import type { Random } from '../../../runtime/random.ts';
import { contract, type Mesh } from './mesh.ts';

export interface Level {
  mesh: Mesh;
  /** For each vertex of the next finer mesh, its vertex in this one. */
  clusterOf: Int32Array;
}

const FIRST_LIMIT = 16;
const GROWTH = 4;
/** Merging goes on at the last limit while it leaves no more than this share of the vertices. */
const WORTHWHILE = 0.7;

/** Ever coarser versions of `mesh`, in which no merged vertex stands for more than `largest` records. */
export function coarsen(
  mesh: Mesh,
  largest: number,
  random: Random,
  first = Math.min(FIRST_LIMIT, largest / GROWTH),
): Level[] {
  const levels: Level[] = [];
  for (let limit = first, finer = mesh; ; limit *= GROWTH) {
    const level = merge(finer, Math.min(limit, largest), random);
    levels.push(level);
    if (limit >= largest && level.mesh.pinned.length > WORTHWHILE * finer.pinned.length) return levels;
    finer = level.mesh;
  }
}

/** One round of size-constrained label propagation, which finds the tight clusters that similarity graphs are made of. */
function merge(mesh: Mesh, limit: number, random: Random): Level {
  const { start, neighbour, strength, load, width, pinned } = mesh;
  const vertices = pinned.length;
  const label = new Int32Array(vertices);
  const size = new Float64Array(vertices);
  for (let vertex = 0; vertex < vertices; vertex++) {
    label[vertex] = vertex;
    size[vertex] = load[vertex * width];
  }
  // In order from a random start: a shuffled order finds no better clusters, and misses the cache at every vertex.
  const offset = Math.floor(random() * vertices);
  const pull = new Float64Array(vertices);
  const touched = new Int32Array(vertices);

  for (let i = 0; i < vertices; i++) {
    const vertex = (i + offset) % vertices;
    const own = load[vertex * width];
    let count = 0;
    for (let edge = start[vertex], end = start[vertex + 1]; edge < end; edge++) {
      const its = label[neighbour[edge]];
      if (pull[its] === 0) touched[count++] = its;
      pull[its] += strength[edge];
    }
    let best = label[vertex];
    let strongest = pull[best];
    size[best] -= own;
    for (let j = 0; j < count; j++) {
      const its = touched[j];
      if (pull[its] > strongest && size[its] + own <= limit && pinned[its] === pinned[vertex]) {
        best = its;
        strongest = pull[its];
      }
      pull[its] = 0;
    }
    label[vertex] = best;
    size[best] += own;
  }

  const numbers = new Int32Array(vertices).fill(-1);
  let clusters = 0;
  const clusterOf = label.map((its) => (numbers[its] < 0 ? (numbers[its] = clusters++) : numbers[its]));
  const coarse = {
    ...contract(mesh, clusterOf, clusters),
    load: new Float64Array(clusters * width),
    width,
    pinned: new Uint8Array(clusters),
  };
  for (let vertex = 0; vertex < vertices; vertex++) {
    coarse.pinned[clusterOf[vertex]] = pinned[vertex];
    for (let i = 0; i < width; i++) coarse.load[clusterOf[vertex] * width + i] += load[vertex * width + i];
  }
  return { mesh: coarse, clusterOf };
}
