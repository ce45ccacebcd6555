import type { KindView } from '../kindView.ts';
import { ColumnTable } from '../table/ColumnTable.tsx';

export const moleculeView: KindView = {
  title: 'Molecules',
  Explorer: ColumnTable,
  Detail: () => null,
  methods: ['random', 'stratified', 'group', 'ordered', 'scaffold', 'butina', 'similarity', 'column'],
  sourceOptions: () => ['smilesColumn', 'idColumn', 'fingerprint', 'radius', 'bits'],
  splitOptions: () => [],
  encodingOptions: () => ['dtype'],
};
