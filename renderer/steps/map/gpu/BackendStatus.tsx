import { type ReactElement, useEffect } from 'react';
import { chooseBackend, useBackend } from './backend.ts';

/** The first WebGL context can take a while to make, so it waits until the window has drawn. */
const SETTLE_MS = 300;

const explanations = {
  WebGL: 'Maps are computed with WebGL.',
  WebAssembly: 'There is no usable GPU, so maps are computed on the processor.',
};

/** A few words in the status bar that name the backend of tensor operations. */
export function BackendStatus(): ReactElement | null {
  const backend = useBackend((state) => state.backend);
  useEffect(() => {
    const timer = setTimeout(() => useBackend.getState().backend ?? chooseBackend(1), SETTLE_MS);
    return () => clearTimeout(timer);
  }, []);
  return backend ? <span title={explanations[backend]}>{backend}</span> : null;
}
