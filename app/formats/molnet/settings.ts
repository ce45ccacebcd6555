import * as z from 'zod';
import { filePath } from '../../dataset/options.ts';
import type { DownloadSettings } from '../../runtime/network/settings.ts';
import { namesSet } from './catalogue.ts';

export const molnetSettingsSchema = z.strictObject({
  folder: filePath().optional(),
  mirror: z.string().min(1).optional(),
  download: z.boolean().optional(),
}) satisfies z.ZodType<DownloadSettings>;

/** A file, or `molnet:NAME`. Wherever else a path is taken, such a name is a path like any other. */
export const sourcePath = filePath().meta({ notPath: namesSet });
