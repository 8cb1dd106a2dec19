import { expect, test } from 'vitest'
import { parseDesign } from '../../src/shared/design/design'
import { tunableDesign } from '../../src/shared/design/tunable'
import { tune } from '../../src/shared/design/tune'
import optima from '../reference/optima.json'

const tuned = (design) => tune(tunableDesign(parseDesign(design))).result

test('load rejection with dead time comes within 1 % of the best known', { timeout: 120_000 }, () => {
  const { design, bestKnown } = optima[1]
  const { feasible, figures } = tuned(design)
  expect(feasible).toBe(true)
  expect(Math.abs(figures.loadIae / bestKnown.loadIae - 1)).toBeLessThan(0.01)
})

test('the search finds the thin stable region of an unstable plant with a long delay', { timeout: 120_000 }, () => {
  // P control holds this plant only for K between 1 and about 1.1.
  const plant = { num: [1], den: [1, -1], delay: 0.93 }
  const { feasible, controller } = tuned({ plant, ranges: { K: [1e-6, 1e6] }, objective: 'ms', optimizer: { budget: 400 } })
  expect(feasible).toBe(true)
  expect(controller.K).toBeGreaterThan(1)
  expect(controller.K).toBeLessThan(1.12)
})
