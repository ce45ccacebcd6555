import { existsSync } from 'node:fs';
import { join } from 'node:path';
import * as z from 'zod';
import { defineAction } from '../../dataset/request.ts';
import { catalogue, MOLNET_PREFIX } from './catalogue.ts';
import { entryNamed, fetchSet, withDefaults } from './fetch.ts';
import { molnetSettingsSchema } from './settings.ts';

export const molnetActions = {
  'molnet.list': defineAction(molnetSettingsSchema, async (chosen, job) => {
    const settings = withDefaults({ ...job.machine.downloads, ...chosen });
    const sets = catalogue.map((entry) => ({ ...entry, present: existsSync(join(settings.folder, entry.file)) }));
    return { ...settings, sets };
  }),

  /** Gives what to open: the set's name, which works on any machine, unless it is kept in a folder of its own. */
  'molnet.fetch': defineAction(molnetSettingsSchema.extend({ name: z.string() }), async ({ name, ...chosen }, job) => {
    const entry = entryNamed(name);
    const path = await fetchSet(entry, { ...job.machine.downloads, ...chosen }, job);
    const usual = join(withDefaults(job.machine.downloads).folder, entry.file);
    return { path: path === usual ? MOLNET_PREFIX + entry.name : path };
  }),
};
