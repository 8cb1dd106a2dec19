import { expect } from 'vitest'
import { createLoop } from '../../src/shared/control/create-loop'
import { allFigures } from '../../src/shared/control/loop'
import { pidLaw } from '../../src/shared/control/pid'

export const STEP = { band: 0.05, stepSize: 1 }

export function figuresOf(plant, controller, step = STEP) {
  const loop = createLoop(plant, step)
  return allFigures(loop, loop.close(pidLaw(controller)))
}

export function closed(plant, controller, step = STEP) {
  const loop = createLoop(plant, step)
  loop.close(pidLaw(controller))
  return loop
}

/** Relative, but a percentage is compared with 100 %, and a time with at least `shortest`. */
export function expectFigures(actual, expected, tolerance, { label = '', shortest = 0 } = {}) {
  for (const [key, value] of Object.entries<number>(expected)) {
    const scale = Math.max(Math.abs(value), key.endsWith('Percent') ? 100 : key.endsWith('Time') ? shortest : 0)
    const error = Object.is(actual[key], value) ? 0 : Math.abs(actual[key] - value) / scale
    expect(error, `${label} ${key}: ${actual[key]} for ${value}`).toBeLessThanOrEqual(tolerance)
  }
}

export function seeds(count, first = 0) {
  return Array.from({ length: count }, (_, i) => first + i)
}
