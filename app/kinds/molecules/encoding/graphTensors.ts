import type { Tensor } from '../../../dataset/encoder.ts';
import { type FlagDtype, flagTensor, offsetsOf } from './encoding.ts';
import { atomFeatureNames, bondFeatureNames, type Featured } from './graphFeatures.ts';

const NODE_WIDTH = atomFeatureNames.length;
const EDGE_WIDTH = bondFeatureNames.length;

/** End to end, as PyTorch Geometric holds a graph: each bond is an edge in each direction, one after the other. */
export function raggedGraphs(graphs: Featured[], dtype: FlagDtype): Record<string, Tensor> {
  const allNodes = graphs.flatMap(({ nodes }) => nodes);
  const allBonds = graphs.flatMap(({ edges }) => edges);
  const edgeCount = 2 * allBonds.length;
  const nodes = flagTensor(dtype, [allNodes.length, NODE_WIDTH]);
  const edges = flagTensor(dtype, [edgeCount, EDGE_WIDTH]);
  const index = new BigInt64Array(2 * edgeCount);
  allNodes.forEach((hot, node) => {
    for (const column of hot) nodes.data[node * NODE_WIDTH + column] = nodes.one;
  });
  allBonds.forEach(({ begin, end, hot }, bond) => {
    const [forth, back] = [2 * bond, 2 * bond + 1];
    index[forth] = index[edgeCount + back] = BigInt(begin);
    index[back] = index[edgeCount + forth] = BigInt(end);
    for (const column of hot)
      edges.data[forth * EDGE_WIDTH + column] = edges.data[back * EDGE_WIDTH + column] = edges.one;
  });
  return {
    node_features: nodes.tensor,
    node_offsets: offsetsOf(graphs.map((graph) => graph.nodes.length)),
    edge_index: { dtype: 'int64', shape: [2, edgeCount], data: index },
    edge_features: edges.tensor,
    edge_offsets: offsetsOf(graphs.map((graph) => 2 * graph.edges.length)),
  };
}

export type PaddedGraphs = Record<'node_features' | 'adjacency' | 'edge_features' | 'node_mask', Tensor>;

/** Every graph as `size` atoms. A larger one keeps its first atoms and the bonds between them. */
export function paddedGraphs(graphs: Featured[], size: number, dtype: FlagDtype): PaddedGraphs {
  const nodes = flagTensor(dtype, [graphs.length, size, NODE_WIDTH]);
  const adjacency = flagTensor(dtype, [graphs.length, size, size]);
  const edges = flagTensor(dtype, [graphs.length, size, size, EDGE_WIDTH]);
  const mask = new Uint8Array(graphs.length * size);
  graphs.forEach((graph, row) => {
    const first = row * size;
    graph.nodes.slice(0, size).forEach((hot, node) => {
      mask[first + node] = 1;
      for (const column of hot) nodes.data[(first + node) * NODE_WIDTH + column] = nodes.one;
    });
    for (const { begin, end, hot } of graph.edges) {
      if (begin >= size || end >= size) continue;
      for (const cell of [(first + begin) * size + end, (first + end) * size + begin]) {
        adjacency.data[cell] = adjacency.one;
        for (const column of hot) edges.data[cell * EDGE_WIDTH + column] = edges.one;
      }
    }
  });
  return {
    node_features: nodes.tensor,
    adjacency: adjacency.tensor,
    edge_features: edges.tensor,
    node_mask: { dtype: 'bool', shape: [graphs.length, size], data: mask },
  };
}
