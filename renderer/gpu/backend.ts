import { create } from 'zustand';
import { tensorContext } from './context.ts';

export type Backend = 'WebGL' | 'WebAssembly';

/** Where tensor operations run. Undefined until the GPU has been looked at. */
export const useBackend = create<{ backend?: Backend }>(() => ({}));

export function currentBackend(): Backend {
  const known = useBackend.getState().backend;
  if (known) return known;
  const gl = tensorContext();
  gl?.getExtension('WEBGL_lose_context')?.loseContext();
  const backend = gl ? 'WebGL' : 'WebAssembly';
  useBackend.setState({ backend });
  return backend;
}

/** A GPU that has failed once is left alone until the window is opened again. */
export function giveUpGpu(): void {
  useBackend.setState({ backend: 'WebAssembly' });
}
