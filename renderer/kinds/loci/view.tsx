import { IconMapPin } from '@tabler/icons-react';
import type { KindView } from '../../document/kindView.ts';

export const locusView: KindView = {
  icon: IconMapPin,
  opens: 'BED, peaks, VCF',
  writes: ['bundle', 'native'],
  neighbours: 'pairs',
  quickToAudit: () => false,
  title: 'Loci',
  Explorer: () => null,
  Detail: () => null,
  methods: ['random'],
  sourceOptions: () => ['reference', 'length'],
  splitOptions: () => [],
  encodingOptions: () => [],
};
