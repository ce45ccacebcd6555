import { messageOf } from '../../runtime/errors.ts';
import type { Watch } from './guards.ts';
import { Damaged, REWRITE, Unreadable } from './tree.ts';

const DAMAGE = /checksum|fletcher32|inflate\(\) failed|(bad|wrong) .*signature/i;
const FILTER = /^required filter .*is not registered/;

/** Why a call to the library about `subject` failed, if it did. The file is blamed only where there is evidence. */
export function failureOf(subject: string, watch: Watch, failed: boolean): Error | undefined {
  if (watch.refusal === 'outside') {
    return new Unreadable(`${subject} is stored in another file, which it does not follow`, REWRITE);
  }
  if (watch.refusal === 'heap') return new Damaged(`${subject} holds damaged text`);
  const causes = Array.from(watch.log.matchAll(/^\s*#\d+: .*?\(\): (.*)/gm), ([, cause]) => cause);
  if (causes.length === 0 && !failed && !watch.trap) return undefined;

  if (watch.outOfMemory) {
    return new Unreadable(
      `there is not enough memory to read ${subject}`,
      `Free some, or use fewer --threads. ${REWRITE}`,
    );
  }
  if (watch.trap) {
    const cause = messageOf(watch.trap).replace(/^Aborted\((Assertion failed: )?|\. .*/gs, '');
    return new Unreadable(`its HDF5 library stopped at ${subject} (${cause})`, REWRITE);
  }
  if (causes.some((cause) => FILTER.test(cause))) {
    return new Unreadable(
      `${subject} is compressed with a filter that it lacks`,
      'Write the file again with compression="gzip".',
    );
  }
  const system = /error message = '(.*?)'/.exec(watch.log)?.[1];
  if (system) return new Unreadable(`the system answers "${system}"`, 'Check its permissions and its disk.');
  if (causes.some((cause) => cause.startsWith('truncated file'))) return new Damaged('it is cut short');
  const damage = causes.filter((cause) => DAMAGE.test(cause)).at(-1);
  if (damage) return new Damaged(`${subject} is damaged (${damage})`);
  if (causes.some((cause) => cause.startsWith('filter returned failure'))) {
    return new Unreadable(
      `${subject} could not be unpacked`,
      'If anndata reads it, write it again with compression="gzip".',
    );
  }
  return new Unreadable(`HDF5 refuses ${subject} (${causes.at(-1) ?? 'no cause is given'})`, REWRITE);
}
