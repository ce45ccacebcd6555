import * as z from 'zod';

/** What settles a table that could be read in more than one way. */
export const tableOptions = {
  charset: z.string().min(1).optional().describe('the code page of a text file, such as windows-1252'),
  delimiter: z.enum(['comma', 'semicolon', 'tab', 'pipe', 'space']).optional().describe('what separates fields'),
  decimal: z.enum(['point', 'comma']).optional().describe('the decimal mark of numbers'),
  headerLine: z.int().min(0).optional().describe('the line that names the columns, or 0 if none does'),
  sheet: z.string().min(1).optional().describe('the sheet of a workbook'),
};

export type TableOptions = z.infer<z.ZodObject<typeof tableOptions>>;
