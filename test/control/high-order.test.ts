import { expect, test } from 'vitest'
import { createLoop } from '../../src/shared/control/create-loop'
import { Random } from '../../src/shared/numeric/random'
import { pidLaw } from '../../src/shared/control/pid'
import { expectRelative, multiply } from '../support/figures'
import { frequencyResponse } from './dense-simulation'

const OMEGAS = Array.from({ length: 30_001 }, (_, i) => 10 ** (-1.5 + i / 10_000))

/** Twelve to twenty crowded resonances, under a gain that brings L near 1 among them. */
function crowdedLoop(seed: number) {
  const random = new Random(seed)
  const between = (low, high) => low * (high / low) ** random.uniform()
  const pairs = (count) =>
    multiply(
      ...Array.from({ length: count }, (_, __, time = between(0.6, 1.6)) => [time * time, 2 * time * between(0.02, 0.5), 1]),
    )
  const count = 12 + random.integer(9)
  const plant = { num: pairs(seed % 2 ? 0 : count - 1), den: pairs(count), delay: 0 }
  const gains = OMEGAS.filter((_, i) => i % 20 === 0).map((omega) =>
    Math.hypot(...frequencyResponse(plant, { K: 1 }, omega).loop),
  )
  return { plant, K: between(0.3, 3) / Math.max(...gains) }
}

test.each(Array.from({ length: 30 }, (_, i) => i + 1))('crossovers and peaks of crowded resonances, seed %i', (seed) => {
  const { plant, K } = crowdedLoop(seed)
  const loop = createLoop(plant, { band: 0.05, stepSize: 1 })
  const stable = loop.close(pidLaw({ K }))
  const sweep = OMEGAS.map((omega) => frequencyResponse(plant, { K }, omega).loop)
  const above = sweep.map((point) => Math.hypot(...point) > 1)
  const crossovers = OMEGAS.filter((_, i) => i > 0 && above[i] !== above[i - 1])
  const found = loop.crossovers().filter(({ frequency }) => frequency > OMEGAS[0] && frequency < OMEGAS.at(-1)!)
  expect(found.map(({ frequency }) => frequency)).toEqual(crossovers.map((omega) => expect.closeTo(omega, 2)))
  if (!stable) return

  const distances = sweep.map(([re, im]) => Math.hypot(1 + re, im))
  const nearest = OMEGAS[distances.indexOf(Math.min(...distances))]
  const closeUp = Array.from({ length: 601 }, (_, i) => frequencyResponse(plant, { K }, nearest * (1 + (i - 300) * 1e-6)).loop)
  expectRelative(1 / loop.figure('ms'), Math.min(...closeUp.map(([re, im]) => Math.hypot(1 + re, im))), 1e-4, 'ms')
  const negative = sweep.filter(([re, im], i) => i > 0 && re < 0 && re > -1 && im > 0 !== sweep[i - 1][1] > 0)
  expectRelative(1 / loop.figure('gainMarginUp') + 0.01, Math.max(0, ...negative.map(([re]) => -re)) + 0.01, 0.02, 'gain margin')
})
