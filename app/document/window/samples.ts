import { mapPaths } from '../../dataset/paths.ts';
import { type KindName, kinds } from '../../kinds/list.ts';
import { sectionSchemas, type SourceOptions } from '../../recipe/schema.ts';
import { packagePath } from '../../runtime/resources.ts';

export interface Sample {
  kind: KindName;
  source: SourceOptions;
}

export function samples(): Sample[] {
  return kinds.map(({ name, sample }) => ({
    kind: name,
    source: mapPaths<SourceOptions>(sectionSchemas.source, sample, (file) => packagePath('resources/samples', file)),
  }));
}
