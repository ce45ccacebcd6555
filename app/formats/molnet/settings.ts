import * as z from 'zod';
import { filePath } from '../../dataset/options.ts';
import type { DownloadSettings } from '../../runtime/network/settings.ts';

export const molnetSettingsSchema = z.strictObject({
  folder: filePath().optional(),
  mirror: z.string().min(1).optional(),
  download: z.boolean().optional(),
}) satisfies z.ZodType<DownloadSettings>;
