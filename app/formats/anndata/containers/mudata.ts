// MuData holds an AnnData for each modality under `mod`, and in its own obs what they share, such as the donor.
import { readNumbers } from '../../hdf5/slices.ts';
import {
  arrayOf,
  arrayTypes,
  find,
  type H5Array,
  type H5Group,
  type H5Node,
  Malformed,
  mapMembers,
  namesIn,
  type Numbers,
  once,
  read,
  textAttribute,
  textsAttribute,
  Unreadable,
} from '../../hdf5/tree.ts';
import { encodingOf, frameElement } from '../elements.ts';
import { frameOf } from '../frame.ts';
import { currentLayout } from '../legacy.ts';

export function modalitiesOf(root: H5Node): string[] {
  return namesIn(root).includes('X') ? [] : namesIn(find(root, 'mod'));
}

/** One modality, whose obs is followed by the shared columns that it lacks. */
export function modalityOf(root: H5Group, modality: string): H5Group {
  const own = find(root, 'mod', modality);
  if (own?.node !== 'group') throw new Malformed(`mod/${modality} is not an AnnData`);
  return mapMembers(currentLayout(own), (member, name) =>
    name === 'obs' && member.node === 'group' ? withShared(member, root, modality) : member,
  );
}

function withShared(obs: H5Group, root: H5Group, modality: string): H5Group {
  const shared = find(currentLayout(root), 'obs');
  if (shared?.node !== 'group') return obs;
  // A column such as rna:n_counts is a copy of a modality's own.
  const prefixes = modalitiesOf(root).map((name) => `${name}:`);
  const added = textsAttribute(shared, 'column-order').filter(
    (name) => shared.members.has(name) && !obs.members.has(name) && !prefixes.some((start) => name.startsWith(start)),
  );
  if (added.length === 0) return obs;
  const { length } = frameOf(obs, obs.path);
  const rows = once(() => sharedRows(obs, shared, find(root, 'obsmap', modality)));
  const take = (node: H5Node): H5Node => {
    if (node.node === 'array') return rearranged(node, length, rows);
    if (node.node !== 'group') throw new Malformed(`${node.path} is not a column`);
    return mapMembers(node, (part, key) => (encodingOf(node) === 'categorical' && key !== 'codes' ? part : take(part)));
  };
  return frameElement(
    [...obs.members, ...added.map((name) => [name, () => take(find(shared, name) as H5Node)] as const)],
    textAttribute(obs, '_index') ?? '_index',
    [...textsAttribute(obs, 'column-order'), ...added],
    obs.path,
  );
}

/** Each cell's row in the shared obs. The map is out of date if a modality was filtered, and names then decide. */
function sharedRows(obs: H5Group, shared: H5Group, map: H5Node | undefined): Int32Array {
  const [names, sharedNames] = [obs, shared].map((frame) => frameOf(frame, frame.path).names());
  const rows = new Int32Array(names.length).fill(-1);
  // The map counts from 1, and has 0 for a cell that the modality lacks.
  if (map?.node === 'array') readNumbers(map).forEach((place, row) => place > 0 && (rows[place - 1] = row));
  if (names.every((name, cell) => sharedNames[rows[cell]] === name)) return rows;
  const byName = new Map<string, number>();
  sharedNames.forEach((name, row) => byName.set(name, byName.has(name) ? -1 : row));
  return Int32Array.from(names, (name) => {
    const row = byName.get(name) ?? -1;
    if (row >= 0) return row;
    const problem = `the cell ${name} of ${obs.path} is not exactly once in the obs that its modalities share`;
    throw new Unreadable(problem, 'Call update() on the MuData, and write it again.');
  });
}

function rearranged(array: H5Array, length: number, rowsOf: () => Int32Array): H5Array {
  const { type } = array;
  const whole = once(() => {
    const [values, rows] = [read(array), rowsOf()];
    if (array.shape.length !== 1 || rows.some((row) => row >= values.length)) {
      throw new Malformed(`${array.path} does not have a value for each cell`);
    }
    const taken = type === 'string' ? new Array<string>(length) : new arrayTypes[type](length);
    rows.forEach((row, cell) => ((taken as Numbers)[cell] = values[row] as number));
    return arrayOf(type, taken);
  });
  return { ...array, shape: [length], lend: (start, end, use) => whole().lend(start, end, use), column: undefined };
}
