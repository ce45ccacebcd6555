import * as z from 'zod';
import { columnName, metaOf } from '../../../app/dataset/options.ts';
import { sentenceOf } from '../../../app/runtime/wording.ts';

/** The control that edits an option. */
export type Control =
  | { type: 'switch' | 'text' | 'path' | 'paths' | 'columns' | 'words' | 'numbers' }
  | { type: 'column'; orMore?: boolean }
  | { type: 'number'; whole: boolean; min?: number; max?: number }
  | { type: 'choice' | 'choices'; values: string[] };

const spellings: Record<string, string> = {
  bed: 'BED',
  fai: 'FAI',
  id: 'ID',
  mapq: 'MAPQ',
  molnet: 'MoleculeNet',
  n: 'N',
  smiles: 'SMILES',
  snp: 'SNP',
  vcf: 'VCF',
  dtype: 'data type',
};

/** `minMapq` as "Min MAPQ". */
export function spellOut(key: string): string {
  const words = key.split(/(?=[A-Z])/).map((word) => spellings[word.toLowerCase()] ?? word.toLowerCase());
  return sentenceOf(words.join(' '));
}

export function controlOf(schema: z.core.$ZodType): Control {
  if (schema instanceof z.ZodOptional) return controlOf(schema.unwrap());
  if (schema === columnName) return { type: 'column' };
  if (schema instanceof z.ZodUnion && schema.options[0] === columnName) return { type: 'column', orMore: true };
  if (schema instanceof z.ZodBoolean) return { type: 'switch' };
  if (schema instanceof z.ZodEnum) return { type: 'choice', values: schema.options.map(String) };
  if (schema instanceof z.ZodNumber) {
    const bound = (value: number | null): number | undefined =>
      value !== null && Math.abs(value) < Number.MAX_SAFE_INTEGER ? value : undefined;
    const whole = schema.format?.includes('int') ?? false;
    return { type: 'number', whole, min: bound(schema.minValue), max: bound(schema.maxValue) };
  }
  if (schema instanceof z.ZodArray) {
    const element = controlOf(schema.element);
    if (element.type === 'choice') return { type: 'choices', values: element.values };
    if (element.type === 'path') return { type: 'paths' };
    return { type: element.type === 'column' ? 'columns' : element.type === 'number' ? 'numbers' : 'words' };
  }
  return { type: metaOf(schema).path ? 'path' : 'text' };
}

/** The value that typed text stands for, or what is wrong with it. No text means the default. */
export function parseTyped(schema: z.ZodType, text: string): { value: unknown } | { problem: string } {
  if (text.trim() === '') return { value: undefined };
  const { type } = controlOf(schema);
  const items = text.split(',').map((item) => item.trim());
  const readings: Partial<Record<Control['type'], unknown>> = {
    // Only commas between thousands are dropped: "0,4" must not become 4.
    number: Number(/^[1-9]\d{0,2}(,\d{3})+$/.test(text.trim()) ? items.join('') : text),
    numbers: items.map(Number),
    words: items.filter(Boolean),
    columns: items.filter(Boolean),
  };
  const value = readings[type] ?? text.trim();
  if (Number.isNaN(value)) return { problem: 'Type a number, such as 12 or 0.5.' };
  const result = schema.safeParse(value);
  return result.success ? { value: result.data } : { problem: `${result.error.issues[0].message}.` };
}
