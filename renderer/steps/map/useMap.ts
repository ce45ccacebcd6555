import { useMemo, useState } from 'react';
import type { Description } from '../../../app/dataset/dataset.ts';
import type { CallOptions, QueryOutput } from '../../../app/document/protocol/client.ts';
import type { Progress } from '../../../app/runtime/job.ts';
import type { Embedding } from '../../../app/steps/map/embed.ts';
import { useDescription } from '../../document/hooks.ts';
import { type Ask, useAsk } from '../../document/useQuery.ts';
import { track } from '../../host/activity.ts';
import { notify } from '../../host/notices.ts';
import { type Answer, useAnswer } from '../../host/useAnswer.ts';
import { chooseBackend, giveUpGpu } from './gpu/backend.ts';
import { embedOnGpu, GpuFailure } from './gpu/embedOnGpu.ts';
import { type RecordMap, recordMapOf } from './recordMap.ts';

/** A map is kept for as long as its file is open with the same source options, whichever view asked for it. */
const made = new WeakMap<Description, RecordMap>();

async function embedSample(ask: Ask, sample: QueryOutput<'map.sample'>, options: CallOptions): Promise<Embedding> {
  if (chooseBackend(sample.rows.length * sample.dimensions) === 'WebGL') {
    const pages: Float32Array[] = [];
    // A page may be a view into a larger message, which cannot be moved to the worker.
    while (pages.length < sample.pages)
      pages.push((await ask('map.features', { page: pages.length }, options)).slice());
    try {
      return await track((tracked) => embedOnGpu({ pages, dimensions: sample.dimensions }, tracked), options);
    } catch (error) {
      if (!(error instanceof GpuFailure)) throw error;
      giveUpGpu();
      notify(`The GPU could not make the map: ${error.message}. The processor is making it instead.`, 'warning');
    }
  }
  return ask('map.embed', {}, options);
}

/** The map of the open file, made in the background once `enabled`. */
export function useMap(enabled = true): Answer<RecordMap> & { progress?: Progress } {
  const ask = useAsk();
  const description = useDescription();
  const [progress, onProgress] = useState<Progress>();
  const request = useMemo(() => {
    if (!enabled || !ask) return null;
    return async (signal: AbortSignal) => {
      const known = made.get(description);
      if (known) return known;
      onProgress(undefined);
      const sample = await ask('map.sample', {}, { signal, onProgress });
      const map = recordMapOf(description, sample, await embedSample(ask, sample, { signal, onProgress }));
      made.set(description, map);
      return map;
    };
  }, [enabled, ask, description]);
  const answer = useAnswer(request);
  // The map of an earlier source numbers its records differently, so it does not stay while the next is made.
  return { ...answer, data: answer.data === made.get(description) ? answer.data : undefined, progress };
}
