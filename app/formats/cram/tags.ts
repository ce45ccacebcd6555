import type { CramRecord } from '@gmod/cram';
import { type StoredTag, VALUE_BYTES } from '../sam/tags.ts';
import type { Scheme } from './file.ts';

type Codec = ReturnType<Scheme['getCodecForTag']>;

/** The one name under which @gmod/cram is made to see every tag. */
const STAND_IN = '..';

/** CRAM spec 10.5: a tag's value is stored as in BAM. */
function checked(id: string, bytes: Uint8Array): StoredTag {
  if (id[2] === 'Z' || id[2] === 'H') {
    const end = bytes.indexOf(0);
    return { id, bytes: end < 0 ? Buffer.concat([bytes], bytes.length + 1) : bytes.subarray(0, end + 1) };
  }
  const size =
    id[2] === 'B' && bytes.length >= 5
      ? 5 + (VALUE_BYTES[bytes[0]] || NaN) * Buffer.from(bytes.subarray(1, 5)).readUInt32LE()
      : VALUE_BYTES[id.charCodeAt(2)] || NaN;
  if (bytes.length !== size) throw new Error(`the tag ${id.slice(0, 2)} does not hold a value of its type`);
  return { id, bytes };
}

/**
 * @gmod/cram gives tags without their types, and hexadecimal ones as numbers. So each tag of the container gets a codec
 * that sets its bytes aside, and tells the library only how many have been. The function returned hands out the tags
 * of a slice's records, and must be called after each slice is decoded.
 */
export function interceptTags(scheme: Scheme): (records: CramRecord[]) => StoredTag[][] {
  const found: StoredTag[] = [];
  for (const id of new Set(scheme.tagIdsDictionary.flat())) {
    const codec = scheme.getCodecForTag(id);
    const decode: Codec['decode'] = (...place) => found.push(checked(id, codec.decode(...place) as Uint8Array));
    // An encoding that the library has no short cut for makes it ask the cache.
    scheme.tagEncoding[STAND_IN + id] = { codecId: 0, parameters: {}, parametersBytes: 0 };
    scheme.tagCodecCache[STAND_IN + id] = { decode } as Codec;
  }
  scheme.tagIdsDictionary = scheme.tagIdsDictionary.map((ids) => ids.map((id) => STAND_IN + id));
  return (records) => {
    const all = found.splice(0);
    let end = 0;
    return records.map(({ tags }) => all.slice(end, (end = (tags[STAND_IN] as number | undefined) ?? end)));
  };
}
