import { channelsOf } from '../colours.ts';
import type { Size } from './camera.ts';
import { FADED, FADED_STRENGTH, HIDDEN, type Painter, type Scene, SCRAMBLER } from './scene.ts';

/** A colour as ImageData holds it in one little-endian word. */
function packed([red, green, blue]: number[]): number {
  return (0xff << 24) | (blue << 16) | (green << 8) | red;
}

/** The picture that the WebGL painter makes, as RGBA bytes. */
export function rasterise(scene: Scene, { width, height }: Size): Uint8ClampedArray<ArrayBuffer> {
  const { positions, codes, emphasis, projection } = scene;
  const faint = channelsOf(scene.faint);
  const colours = scene.palette.map(channelsOf);
  const strong = Int32Array.from(colours, packed);
  const weak = Int32Array.from(colours, (own) =>
    packed(faint.map((base, i) => base + FADED_STRENGTH * (own[i] - base))),
  );
  const pixels = new Int32Array(width * height).fill(packed(channelsOf(scene.background)));
  const depths = new Int32Array(width * height).fill(2 ** 17);

  const ratio = width / projection.width;
  const scale = ratio * projection.scale;
  const radius = (ratio * scene.diameter) / 2;
  const reach = Math.floor(radius);
  for (let point = 0; point < codes.length; point++) {
    const x = Math.floor(width / 2 + (positions[2 * point] - projection.centre[0]) * scale);
    const y = Math.floor(height / 2 - (positions[2 * point + 1] - projection.centre[1]) * scale);
    if (!(x >= 0 && x < width && y >= 0 && y < height) || emphasis?.[point] === HIDDEN) continue;
    const faded = emphasis?.[point] === FADED;
    const depth = (Math.imul(point, SCRAMBLER) >>> 16) + (faded ? 2 ** 16 : 0);
    const colour = (faded ? weak : strong)[codes[point]];
    for (let row = Math.max(0, y - reach); row <= Math.min(height - 1, y + reach); row++) {
      const half = Math.floor(Math.sqrt(radius * radius - (row - y) * (row - y)));
      const end = row * width + Math.min(width - 1, x + half);
      for (let at = row * width + Math.max(0, x - half); at <= end; at++) {
        if (depth >= depths[at]) continue;
        depths[at] = depth;
        pixels[at] = colour;
      }
    }
  }
  return new Uint8ClampedArray(pixels.buffer);
}

/** For machines without WebGL, as many remote desktops are. */
export function canvasPainter(canvas: HTMLCanvasElement): Painter {
  const context = canvas.getContext('2d');
  return {
    backend: 'canvas',
    paint: (scene) => context?.putImageData(new ImageData(rasterise(scene, canvas), canvas.width), 0, 0),
    close: () => undefined,
  };
}
