import type { KindView } from '../kindView.ts';
import { ColumnTable } from '../table/ColumnTable.tsx';

export const sequenceView: KindView = {
  title: 'Sequences',
  Explorer: ColumnTable,
  Detail: () => null,
  methods: ['random', 'stratified', 'group', 'ordered', 'similarity', 'column'],
  sourceOptions: () => ['window', 'stride'],
  splitOptions: () => [],
  encodingOptions: () => ['dtype'],
};
