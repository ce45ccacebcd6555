import { create } from 'zustand';
import { isEmulated, tensorContext } from './context.ts';

export type Backend = 'WebGL' | 'WebAssembly';

/** An emulated GPU is many times slower than WebAssembly, which starts to matter at about this many values. */
const MOST_EMULATED = 250_000;

/** The backend of the latest map or, before one, of a small map. Undefined until the GPU has been looked at. */
export const useBackend = create<{ backend?: Backend }>(() => ({}));

/** The most values that WebGL is given. */
let capacity: number | undefined;

function probe(): number {
  const gl = tensorContext();
  if (!gl) return 0;
  const most = isEmulated(gl) ? MOST_EMULATED : Infinity;
  gl.getExtension('WEBGL_lose_context')?.loseContext();
  return most;
}

/** Chooses where to work on a matrix of this many values, and shows that in the status bar. */
export function chooseBackend(values: number): Backend {
  capacity ??= probe();
  const backend = values <= capacity ? 'WebGL' : 'WebAssembly';
  useBackend.setState({ backend });
  return backend;
}

/** A GPU that has failed once is left alone until the window is opened again. */
export function giveUpGpu(): void {
  capacity = 0;
  useBackend.setState({ backend: 'WebAssembly' });
}
