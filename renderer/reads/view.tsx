import type { KindView } from '../kindView.ts';
import { ColumnTable } from '../table/ColumnTable.tsx';

export const readView: KindView = {
  title: 'Reads',
  Explorer: ColumnTable,
  Detail: () => null,
  methods: ['random', 'stratified', 'group', 'ordered', 'similarity', 'column'],
  sourceOptions: () => ['reference', 'region', 'minMapq', 'includeUnmapped'],
  splitOptions: () => [],
  encodingOptions: () => ['dtype'],
};
