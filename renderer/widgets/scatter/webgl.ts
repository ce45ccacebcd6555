// Plain WebGL: the scatter libraries built on regl generate code with Function(), which the window's CSP forbids.
import { channelsOf } from '../colours.ts';
import { FADED, FADED_STRENGTH, HIDDEN, NORMAL, type Painter, type Scene, SCRAMBLER } from './scene.ts';

const PALETTE_WIDTH = 256;

const VERTEX = `#version 300 es
layout(location = 0) in vec2 position;
layout(location = 1) in float code;
layout(location = 2) in float emphasis;
uniform vec2 centre, scale;
uniform vec3 faint;
uniform float diameter;
uniform sampler2D palette;
out vec3 colour;

void main() {
  bool faded = int(emphasis) == ${FADED};
  vec3 own = texelFetch(palette, ivec2(int(code) % ${PALETTE_WIDTH}, int(code) / ${PALETTE_WIDTH}), 0).rgb;
  colour = faded ? mix(faint, own, ${FADED_STRENGTH}) : own;
  float depth = 0.98 * float((uint(gl_VertexID) * ${SCRAMBLER}u) >> 16) / 65536.0 - (faded ? 0.0 : 0.99);
  bool absent = int(emphasis) == ${HIDDEN} || isnan(position.x + position.y);
  gl_Position = absent ? vec4(2, 2, 2, 1) : vec4((position - centre) * scale, depth, 1);
  gl_PointSize = diameter;
}`;

const FRAGMENT = `#version 300 es
precision mediump float;
in vec3 colour;
out vec4 pixel;

void main() {
  // A little over the radius of 0.5, or a point one pixel wide could miss its only pixel.
  if (length(gl_PointCoord - 0.5) > 0.5 + 0.21 * step(0.99, fwidth(gl_PointCoord.x))) discard;
  pixel = vec4(colour, 1);
}`;

function sharesOf(colour: string): number[] {
  return channelsOf(colour).map((channel) => channel / 255);
}

function link(gl: WebGL2RenderingContext): WebGLProgram {
  const program = gl.createProgram();
  for (const [type, source] of [
    [gl.VERTEX_SHADER, VERTEX],
    [gl.FRAGMENT_SHADER, FRAGMENT],
  ] as const) {
    const shader = gl.createShader(type);
    if (!shader) continue;
    gl.shaderSource(shader, source);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
  }
  gl.linkProgram(program);
  return program;
}

/** Undefined if this machine cannot draw with WebGL 2. */
export function webglPainter(canvas: HTMLCanvasElement): Painter | undefined {
  const gl = canvas.getContext('webgl2', { alpha: false, antialias: false, preserveDrawingBuffer: true });
  if (!gl || gl.isContextLost()) return undefined;
  const program = link(gl);
  if (!gl.getProgramParameter(program, gl.LINK_STATUS)) return undefined;
  gl.useProgram(program);
  gl.enable(gl.DEPTH_TEST);
  const texture = gl.createTexture();
  gl.bindTexture(gl.TEXTURE_2D, texture);
  gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.NEAREST);
  gl.vertexAttrib1f(2, NORMAL);
  const buffers = [gl.createBuffer(), gl.createBuffer(), gl.createBuffer()];
  const [centre, scale, faint, diameter] = ['centre', 'scale', 'faint', 'diameter'].map((name) =>
    gl.getUniformLocation(program, name),
  );

  const upload = (location: number, values: Float32Array | Uint16Array | Uint8Array | undefined): void => {
    if (!values) return gl.disableVertexAttribArray(location);
    const type = { 1: gl.UNSIGNED_BYTE, 2: gl.UNSIGNED_SHORT, 4: gl.FLOAT }[values.BYTES_PER_ELEMENT as 1 | 2 | 4];
    gl.bindBuffer(gl.ARRAY_BUFFER, buffers[location]);
    gl.bufferData(gl.ARRAY_BUFFER, values, gl.STATIC_DRAW);
    gl.vertexAttribPointer(location, location === 0 ? 2 : 1, type, false, 0, 0);
    gl.enableVertexAttribArray(location);
  };
  const uploadPalette = (palette: readonly string[]): void => {
    const rows = Math.ceil(palette.length / PALETTE_WIDTH);
    const texels = new Uint8Array(4 * PALETTE_WIDTH * rows);
    palette.forEach((colour, code) => texels.set(channelsOf(colour), 4 * code));
    gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, PALETTE_WIDTH, rows, 0, gl.RGBA, gl.UNSIGNED_BYTE, texels);
  };

  let last: Scene | undefined;
  return {
    backend: 'webgl',
    paint(scene) {
      (['positions', 'codes', 'emphasis'] as const).forEach((key, location) => {
        if (scene[key] !== last?.[key]) upload(location, scene[key]);
      });
      if (scene.palette !== last?.palette) uploadPalette(scene.palette);
      last = scene;
      const { width, height, ...view } = scene.projection;
      const [red, green, blue] = sharesOf(scene.background);
      gl.viewport(0, 0, gl.drawingBufferWidth, gl.drawingBufferHeight);
      gl.clearColor(red, green, blue, 1);
      gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
      gl.uniform2f(centre, ...view.centre);
      gl.uniform2f(scale, (2 * view.scale) / width, (2 * view.scale) / height);
      gl.uniform3fv(faint, sharesOf(scene.faint));
      gl.uniform1f(diameter, (scene.diameter * gl.drawingBufferWidth) / width);
      gl.drawArrays(gl.POINTS, 0, Math.min(scene.positions.length / 2, scene.codes.length));
    },
    // A page may hold only a few contexts, and the browser is slow to collect them.
    close: () => gl.getExtension('WEBGL_lose_context')?.loseContext(),
  };
}
