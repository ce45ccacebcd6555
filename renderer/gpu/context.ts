/**
 * A WebGL context that is fit for tensors, or null. One that a browser emulates for want of a GPU is not, being far
 * slower than WebAssembly, nor is one that cannot compute in 32-bit floats.
 */
export function tensorContext(): WebGL2RenderingContext | null {
  if (typeof OffscreenCanvas === 'undefined') return null;
  const plain = { alpha: false, antialias: false, depth: false, stencil: false, premultipliedAlpha: false };
  const gl = new OffscreenCanvas(1, 1).getContext('webgl2', { ...plain, failIfMajorPerformanceCaveat: true });
  return gl?.getExtension('EXT_color_buffer_float') ? gl : null;
}
