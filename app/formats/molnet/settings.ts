import * as z from 'zod';
import { filePath } from '../../dataset/options.ts';

export const molnetSettingsSchema = z.strictObject({
  /** Where the files are kept. */
  folder: filePath().optional(),
  /** The address under which the files lie. */
  mirror: z.string().min(1).optional(),
  /** False never touches the network. */
  download: z.boolean().optional(),
});

/** What is left out comes from ALIQUOT_DATA_DIR, ALIQUOT_MIRROR and ALIQUOT_OFFLINE. */
export type MolnetSettings = z.infer<typeof molnetSettingsSchema>;
