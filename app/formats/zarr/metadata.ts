// What the two versions of Zarr say of a node, in one form.
import * as z from 'zod';
import { Malformed } from '../hdf5/tree.ts';
import type { Element } from './element.ts';
import type { Store } from './store.ts';

/** Chunks that are stored together under one key, with an index of where each lies. */
export interface Sharding {
  shape: number[];
  indexCodecs: string[];
  indexFirst: boolean;
}

export interface Layout {
  shape: number[];
  element: Element;
  fill: unknown;
  chunk: number[];
  /** A chunk's axes as they are stored, the slowest first. */
  order: number[];
  /** In the order in which they were applied. */
  codecs: string[];
  sharding?: Sharding;
  /** Of a chunk or, if there are shards, of a shard. */
  keyOf(place: number[]): string;
}

export interface Metadata {
  attributes: Record<string, unknown>;
  /** An array has one, and a group none. */
  layout?: Layout;
}

export interface Version {
  /** The keys of which a node has one. */
  markers: string[];
  /** `prefix` is empty or ends in a slash. `path` names the node in messages. */
  describe(store: Store, prefix: string, path: string): Metadata;
}

export const lengths = z.array(z.int().min(0)).max(32);
export const attributes = z.record(z.string(), z.unknown());

export function checked<T>(schema: z.ZodType<T>, value: unknown, key: string): T {
  const { data, error } = schema.safeParse(value);
  if (!error) return data;
  throw new Malformed(`${key} has no valid ${error.issues[0].path.join('.') || 'content'}`);
}

export function readJson<T>(store: Store, key: string, schema: z.ZodType<T>): T | undefined {
  const text = store.read(key)?.toString();
  if (text === undefined) return undefined;
  try {
    return checked(schema, JSON.parse(text), key);
  } catch (error) {
    throw error instanceof SyntaxError ? new Malformed(`${key} is not JSON`) : error;
  }
}
