// Changes a few bytes of each source, over and over, and prints how often each was refused. Any other failure is thrown.
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError, openSource } from '../../dist/node/index.js';

const ROUNDS = Number(process.env.MUTATIONS ?? (process.env.ALIQUOT_THOROUGH ? 40 : 12));

let state = 1;
const below = (limit) => (state = (state * 48_271) % 2_147_483_647) % limit;

function filesOf(path) {
  return statSync(path).isFile() ? [path] : readdirSync(path).flatMap((name) => filesOf(join(path, name)));
}

async function isRefused(path) {
  let source;
  try {
    source = await openSource(path, { kind: 'cells' });
    for await (const batch of source.batches(1000)) if (batch.length === 0) throw new Error('A batch is empty.');
    return false;
  } catch (error) {
    if (error instanceof InputError) return true;
    throw error;
  } finally {
    await source?.close();
  }
}

const refusals = [];
for (const path of process.argv.slice(2)) {
  if (await isRefused(path)) throw new Error(`${path} is refused as it is.`);
  const files = filesOf(path).sort();
  let refused = 0;
  for (let round = 0; round < ROUNDS; round++) {
    const file = files[below(files.length)];
    const original = readFileSync(file);
    const bytes = Buffer.from(original);
    const meaningful = [...bytes.keys()].filter((at) => bytes.subarray(Math.max(0, at - 4), at + 1).some(Boolean));
    // A digit leaves JSON and numbers well formed.
    for (let i = 0; i <= round % 3; i++)
      bytes[meaningful[below(meaningful.length)]] = round % 2 ? below(256) : 48 + below(10);
    writeFileSync(file, round % 8 === 7 ? bytes.subarray(0, below(bytes.length)) : bytes);
    if (await isRefused(path)) refused++;
    writeFileSync(file, original);
  }
  refusals.push(refused);
}
console.log(JSON.stringify(refusals));
