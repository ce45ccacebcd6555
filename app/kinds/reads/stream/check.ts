// A streamed dataset refuses the options that it could only pretend to follow.
import { flagOf } from '../../../dataset/optionText.ts';
import { UsageError } from '../../../runtime/errors.ts';
import { listed } from '../../../runtime/wording.ts';
import { groupColumns, type Method, methodOf, type MethodOptions } from '../../../steps/split/options.ts';
import type { StreamContext } from './dataset.ts';

const METHODS: Method[] = ['random', 'group', 'leak-free', 'similarity', 'column'];

const OPTIONS: (keyof MethodOptions)[] = ['method', 'fractions', 'folds', 'seed', 'groupBy', 'pins', 'assignment'];

function needsEachRead(what: string): UsageError {
  return new UsageError(
    `${what} needs each read, and --stream keeps nothing for a read.`,
    'Leave it out, or choose fewer reads with --region, --contigs or --sample in place of --stream.',
  );
}

function checkColumns({ recipe: { split, filters }, dataset: { columns, noun } }: StreamContext): void {
  const pinned = (split.pins ?? []).flatMap((pin) => ('column' in pin ? [pin, pin.within ?? pin] : []));
  const own = columns.map(({ name }) => name);
  const known = split.assignment ? [...own, 'assignment'] : own;
  const other = [...groupColumns(split), ...[...filters, ...pinned].map(({ column }) => column)].find(
    (name) => !known.includes(name.trim().toLowerCase()),
  );
  if (other === undefined) return;
  throw new UsageError(
    `With --stream the records are ${noun}s, which have no column "${other}".`,
    `They have ${listed(own)}. Reads are left out by --min-mapq and --exclude-flags.`,
  );
}

export function checkStreamed(context: StreamContext): void {
  const { split, encoding } = context.recipe;
  if (split.blockSize) {
    throw new UsageError('With --stream the block size is an option of the source.', 'Take it out of the split.');
  }
  const isSet = (value: unknown): boolean => (Array.isArray(value) ? value.length > 0 : (value ?? false) !== false);
  const [refused] = Object.entries({ ...split, labels: encoding.labels }).find(
    ([key, value]) => isSet(value) && !OPTIONS.includes(key as keyof MethodOptions),
  ) ?? [undefined];
  if (refused) throw needsEachRead(flagOf(refused));
  const method = methodOf(split);
  if (!METHODS.includes(method)) throw needsEachRead(`--method ${method}`);
  if (method === 'column' && !split.assignment) {
    throw new UsageError(
      `With --stream a split that you have must be a table of the ${context.dataset.noun}s.`,
      'Name one that the split command wrote with --assignment.',
    );
  }
  checkColumns(context);
}
