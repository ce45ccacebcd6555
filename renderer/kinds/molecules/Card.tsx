import type { ReactElement } from 'react';
import { Structure } from './Structure.tsx';

export function Card({ record }: { record: number }): ReactElement {
  return <Structure record={record} width={140} height={90} />;
}
