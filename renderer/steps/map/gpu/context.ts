/** A WebGL context that computes in 32-bit floats, or null if there is none or the browser advises against it. */
export function tensorContext(): WebGL2RenderingContext | null {
  if (typeof OffscreenCanvas === 'undefined') return null;
  const plain = { alpha: false, antialias: false, depth: false, stencil: false, premultipliedAlpha: false };
  const gl = new OffscreenCanvas(1, 1).getContext('webgl2', { ...plain, failIfMajorPerformanceCaveat: true });
  return gl?.getExtension('EXT_color_buffer_float') ? gl : null;
}

/** Whether the processor is standing in for a GPU, as in a virtual machine. */
export function isEmulated(gl: WebGL2RenderingContext): boolean {
  const names = gl.getExtension('WEBGL_debug_renderer_info');
  const renderer = String(gl.getParameter(names?.UNMASKED_RENDERER_WEBGL ?? gl.RENDERER));
  return /swiftshader|llvmpipe|softpipe|basic render/i.test(renderer);
}
