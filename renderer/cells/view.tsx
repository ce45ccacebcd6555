import type { KindView } from '../kindView.ts';
import { ColumnTable } from '../table/ColumnTable.tsx';

export const cellView: KindView = {
  title: 'Cells',
  Explorer: ColumnTable,
  Detail: () => null,
  methods: ['random', 'stratified', 'group', 'ordered', 'similarity', 'column'],
  sourceOptions: () => ['layer'],
  splitOptions: () => [],
  encodingOptions: () => ['dtype'],
};
