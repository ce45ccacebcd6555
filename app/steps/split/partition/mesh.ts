import { membersOf } from '../../neighbours/groups.ts';

/** An undirected graph, each edge from both ends: those of vertex `v` are from `start[v]` up to `start[v + 1]`. */
export interface Links {
  start: Uint32Array;
  neighbour: Uint32Array;
}

/** A graph to be cut. A vertex stands for any number of records. */
export interface Mesh extends Links {
  /** For each edge, about how many records must be dropped to cut it. */
  strength: Float32Array;
  /** For each vertex `width` numbers: its records, then those in each class that the cut must balance. */
  load: Float64Array;
  width: number;
  /** For each vertex the split that it must be in, or FREE. */
  pinned: Uint8Array;
}

/** Merges the vertices of each cluster, adding up parallel edges. No edge may lead out to a vertex in no cluster. */
export function contract(
  fine: Links & { strength?: Float32Array },
  clusterOf: Int32Array,
  clusters: number,
): Links & { strength: Float32Array } {
  const { start: fineStart, neighbour: fineNeighbour, strength: fineStrength } = fine;
  const members = membersOf(clusterOf, clusters);
  const start = new Uint32Array(clusters + 1);
  const neighbour = new Uint32Array(fineNeighbour.length);
  const strength = new Float32Array(fineNeighbour.length);
  const slot = new Int32Array(clusters).fill(-1);
  let edges = 0;
  for (let cluster = 0; cluster < clusters; cluster++) {
    const first = edges;
    for (let i = members.start[cluster]; i < members.start[cluster + 1]; i++) {
      const vertex = members.member[i];
      for (let edge = fineStart[vertex], end = fineStart[vertex + 1]; edge < end; edge++) {
        const other = clusterOf[fineNeighbour[edge]];
        if (other === cluster) continue;
        if (slot[other] < first) neighbour[(slot[other] = edges++)] = other;
        if (fineStrength) strength[slot[other]] += fineStrength[edge];
      }
    }
    start[cluster + 1] = edges;
  }
  return { start, neighbour: neighbour.subarray(0, edges), strength: strength.subarray(0, edges) };
}
