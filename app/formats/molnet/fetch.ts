import { existsSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { defaultCacheFolder } from '../../runtime/cache.ts';
import { InputError, messageOf, UsageError } from '../../runtime/errors.ts';
import { replaceAtomically } from '../../runtime/files/atomic.ts';
import type { Job } from '../../runtime/job.ts';
import { download } from '../../runtime/network/download.ts';
import type { DownloadSettings } from '../../runtime/network/settings.ts';
import { counted, formatCount, listed } from '../../runtime/wording.ts';
import { readTable } from '../table/read.ts';
import { catalogue, type CatalogueEntry, labelsOf } from './catalogue.ts';

const HOME = 'https://deepchemdata.s3-us-west-1.amazonaws.com/datasets/';
/** Public copies of a set differ by a few rows, so neither a checksum nor an exact count can be asked of one. */
const LEAST_SHARE_OF_ROWS = 0.99;

export function withDefaults({ folder, mirror, download }: DownloadSettings = {}): Required<DownloadSettings> {
  const { ALIQUOT_DATA_DIR, ALIQUOT_MIRROR, ALIQUOT_OFFLINE } = process.env;
  return {
    folder: resolve(folder ?? (ALIQUOT_DATA_DIR || join(defaultCacheFolder(), 'molnet'))),
    mirror: mirror ?? (ALIQUOT_MIRROR || HOME),
    download: download ?? (!ALIQUOT_OFFLINE || ALIQUOT_OFFLINE === '0'),
  };
}

export function entryNamed(name: string): CatalogueEntry {
  const entry = catalogue.find((candidate) => candidate.name === name.toLowerCase());
  if (entry) return entry;
  const names = listed(
    catalogue.map((known) => known.name),
    catalogue.length,
  );
  throw new InputError(`The MoleculeNet catalogue has no set "${name}".`, `It has ${names}.`);
}

function addressOf({ file }: CatalogueEntry, mirror: string): URL {
  try {
    const url = new URL(file, mirror.replace(/\/?$/, '/'));
    if (/^https?:$/.test(url.protocol)) return url;
  } catch {
    // Refused below, as any other unusable address is.
  }
  throw new UsageError(`The mirror "${mirror}" is not a web address.`, 'Give one that starts with https://.');
}

/** Why a file is not the set, as a clause, or undefined if it is. */
async function damageTo(path: string, entry: CatalogueEntry, job: Job): Promise<string | undefined> {
  const table = await readTable(path, {}, job).catch((error: unknown) => {
    if (error instanceof InputError) return undefined;
    throw error;
  });
  if (!table) return 'what arrived is damaged or cut short';
  const columns = table.columns.map(({ name }) => name);
  const missing = [entry.smilesColumn, ...labelsOf(entry, columns)].find((name) => !columns.includes(name));
  if (missing) return `what arrived has no column "${missing}"`;
  if (table.length >= LEAST_SHARE_OF_ROWS * entry.rows) return undefined;
  return `what arrived has ${counted(table.length, 'row')}, not ${formatCount(entry.rows)}`;
}

/** Warns of a file whose number of rows is that of no known copy of the set. */
export function rowWarnings({ rows, otherRows }: CatalogueEntry, found: number, path: string): string[] {
  const known = otherRows ? [rows, otherRows] : [rows];
  if (known.includes(found)) return [];
  const problem = `${path} has ${counted(found, 'row')}, and the catalogue lists ${known.map(formatCount).join(' or ')}.`;
  return [
    `${problem} If it was cut short or edited, remove it to download it again. To use it as it is, open it by its path.`,
  ];
}

/** The path of a set's file, which is downloaded if it is not there yet. */
export async function fetchSet(
  entry: CatalogueEntry,
  settings: DownloadSettings | undefined,
  job: Job,
): Promise<string> {
  const { folder, mirror, download: allowed } = withDefaults(settings);
  const path = join(folder, entry.file);
  if (existsSync(path)) return path;
  const url = addressOf(entry, mirror);
  const byHand = `Fetch ${url.href} by hand and put it at ${path}.`;
  if (!allowed) throw new InputError(`${entry.file} is not in ${folder}, and downloads are off.`, byHand);

  const failed = (cause: string): InputError =>
    new InputError(`${entry.file} could not be downloaded: ${cause}.`, byHand);
  const bytes = await download(url, `Downloading ${entry.file}`, job).catch((error: unknown) => {
    job.check();
    throw failed(messageOf(error));
  });
  await replaceAtomically(path, async (temporary) => {
    await writeFile(temporary, bytes);
    const damage = await damageTo(temporary, entry, job);
    if (damage) throw failed(damage);
  });
  return path;
}
