import type { Slice } from '../../../shared/functions/slice'

/** Few enough that the edges between them read as contour lines. */
const LEVELS = 20
const SMOOTH_SIZE = 480

/** The slice as a PNG's data address. `colours` run from the best cells to the worst. */
export function heatPicture({ size, shades }: Slice, colours: string[]): string {
  const canvas = Object.assign(document.createElement('canvas'), { width: SMOOTH_SIZE, height: SMOOTH_SIZE })
  const context = canvas.getContext('2d', { willReadFrequently: true })
  if (!context || shades.length < size * size) return ''
  const ramp = context.createLinearGradient(0, 0, LEVELS, 0)
  colours.forEach((colour, i) => ramp.addColorStop(i / (colours.length - 1), colour))
  context.fillStyle = ramp
  context.fillRect(0, 0, LEVELS, 1)
  const levels = new Uint32Array(context.getImageData(0, 0, LEVELS, 1).data.buffer)

  // The shades are interpolated before they are cut into levels, which keeps the contours sharp on a coarse grid.
  const image = context.createImageData(SMOOTH_SIZE, SMOOTH_SIZE)
  const pixels = new Uint32Array(image.data.buffer)
  const cellAt = (pixel: number): number => Math.min(size - 1.001, Math.max(0, ((pixel + 0.5) * size) / SMOOTH_SIZE - 0.5))
  for (let row = 0; row < SMOOTH_SIZE; row++) {
    const y = cellAt(SMOOTH_SIZE - 1 - row)
    const up = y - Math.floor(y)
    for (let column = 0; column < SMOOTH_SIZE; column++) {
      const x = cellAt(column)
      const right = x - Math.floor(x)
      const at = Math.floor(y) * size + Math.floor(x)
      const below = shades[at] + right * (shades[at + 1] - shades[at])
      const above = shades[at + size] + right * (shades[at + size + 1] - shades[at + size])
      // The square root spends more of the levels near the minima.
      pixels[row * SMOOTH_SIZE + column] = levels[Math.floor(LEVELS * Math.sqrt((below + up * (above - below)) / 256))]
    }
  }
  context.putImageData(image, 0, 0)
  return canvas.toDataURL()
}
