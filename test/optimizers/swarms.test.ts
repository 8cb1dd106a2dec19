import { mean, standardDeviation } from 'simple-statistics'
import { describe, expect, test } from 'vitest'
import { rankWeights, sampleAround } from '../../src/shared/optimizers/algorithms/ant-colony'
import { levyStep } from '../../src/shared/optimizers/algorithms/cuckoo'
import { attract } from '../../src/shared/optimizers/algorithms/firefly'
import { explosions, spark } from '../../src/shared/optimizers/algorithms/fireworks'
import { constriction, ringLeader } from '../../src/shared/optimizers/algorithms/pso'
import { learnFromPeer, teach } from '../../src/shared/optimizers/algorithms/tlbo'
import { box, expectClose, expectFrequencies, point, samples, scripted, shiftedSphere, watch } from './support'

describe('pso', () => {
  test("constriction at φ = 4.1 is Clerc's 0.72984, and the same swarm as that inertia", () => {
    const chi = constriction(4.1)
    expect(chi).toBeCloseTo(0.72984, 5)
    const run = (spec) => watch(box(3, shiftedSphere), { name: 'pso', budget: 400, ...spec }).tried
    expectClose(run({ damping: 'constriction' }), run({ w: chi, c1: 2.05 * chi, c2: 2.05 * chi }), 8)
  })

  test('a ring wraps round, and sees no further than its neighbours', () => {
    const costs = [5, 4, 6, 7, 8, 1]
    expect(costs.map((_, n) => ringLeader(costs, n, 1))).toEqual([5, 1, 1, 2, 5, 5])
    expect(costs.map((_, n) => ringLeader(costs, n, 2))).toEqual([5, 5, 1, 5, 5, 5])
  })

  test('the first move is a uniform share of c2 times the way to the leader', () => {
    const spec = { name: 'pso', N: 3000, c2: 0.8, velocityLimit: 1, budget: 6000 }
    const tried = watch(
      box(1, (x) => Math.abs(x[0])),
      spec,
      { preliminary: [[0]] },
    ).tried.flat()
    const shares = tried.slice(1, 3000).map((x, n) => 1 - tried[3001 + n] / x)
    expectClose([Math.min(...shares), mean(shares), Math.max(...shares)], [0, 0.4, 0.8], 1.5)
  })

  test('no move exceeds the velocity limit', () => {
    const tried = watch(box(1, shiftedSphere), { name: 'pso', N: 10, velocityLimit: 0.05, budget: 300 }).tried.flat()
    expect(Math.max(...tried.slice(10).map((x, k) => Math.abs(x - tried[k])))).toBeCloseTo(1, 10)
  })
})

describe('firefly', () => {
  test('attraction falls as exp(−γr²)', () => {
    const dimmer = point(0.1, 0.1)
    attract(dimmer, point(0.4, 0.5), 0.8, 4 * Math.LN2)
    expectClose(dimmer, [0.22, 0.26])
  })

  test('the dimmer moves, and the brightest only stirs', () => {
    const spec = { name: 'firefly', N: 2, beta0: 0.5, gamma: 0, alpha: 0, budget: 6 }
    expectClose(
      watch(
        box(1, (x) => x[0]),
        spec,
        { preliminary: [[8], [0]] },
      ).tried,
      [8, 0, 4, 0, 2, 0],
    )
  })
})

describe('fireworks', () => {
  const settings = { sparks: 50, leastShare: 0.04, largestShare: 0.8, amplitude: 0.2 }

  test('better fireworks get more sparks and less amplitude, whatever the sign of the costs', () => {
    const plan = explosions([-17, -15, -7], settings)
    expect(plan.map(({ count }) => count)).toEqual([28, 22, 2])
    expectClose(
      plan.map(({ amplitude }) => amplitude),
      [0, 0.2 / 6, 1 / 6],
    )
    expect(explosions([1, Infinity], settings)).toEqual([
      { count: 40, amplitude: expect.closeTo(0) },
      { count: 2, amplitude: 0.2 },
    ])
  })

  test('a spark shifts its coordinates alike, scales about the centre, and re-enters by a modulus', () => {
    expectClose(spark(point(0.1, 0.2, 0.9), 1, 0.25, scripted(0.5, 0, 0.9)), [0.35, 0.2, 0.65])
    expectClose(spark(point(0.7), 0.5, 0, scripted(0, 0)), [0.6])
  })
})

describe('cuckoo', () => {
  test('Lévy steps have the tail of the stable law of index 1.5', () => {
    // P(|X| > x) → (2/π) Γ(β) sin(πβ/2) x^−β = 0.39894 x^−1.5
    expectFrequencies(
      (random) => [20, 5].findIndex((x) => Math.abs(levyStep(random)) > x),
      [0.39894 / 20 ** 1.5, 0.39894 * (5 ** -1.5 - 20 ** -1.5)],
    )
  })

  test('the second step leaves a share pa of the coordinates alone', () => {
    const { tried } = watch(
      box(10, () => 1),
      { name: 'cuckoo', N: 500, pa: 0.25, budget: 1500 },
    )
    const before = tried.slice(0, 500).flat()
    expect(
      mean(
        tried
          .slice(1000)
          .flat()
          .map((x, k) => Number(x === before[k])),
      ),
    ).toBeCloseTo(0.25, 1.5)
  })
})

describe('bat', () => {
  test('at first every bat walks around the best, as far as the loudness allows', () => {
    const spec = { name: 'bat', N: 1000, loudness: 0.5, walk: 0.1, budget: 2000 }
    const walks = watch(
      box(1, (x) => Math.abs(x[0] - 3)),
      spec,
      { preliminary: [[3]] },
    )
      .tried.flat()
      .slice(1000)
    expectClose([Math.min(...walks), Math.max(...walks)], [2, 4], 1.5)
  })

  test('each success quiets a bat by α', () => {
    let cost = 0
    const { history } = watch(
      box(1, () => cost--),
      { name: 'bat', N: 1, loudness: 2, alpha: 0.8, walk: 0.1, budget: 5 },
    ).result
    expectClose(
      history.slice(1).map(({ step }) => step!),
      [0.2, 0.16, 0.128, 0.1024],
    )
  })
})

test('tlbo moves by teacher − factor · mean, towards a better peer, and away from a worse', () => {
  expectClose(teach(point(0.3), point(0.9), point(0.6), 1, scripted(0.5)), [0.45])
  expectClose(teach(point(0.3), point(0.9), point(0.6), 2, scripted(0.5)), [0.4])
  expectClose(
    [true, false].map((better) => learnFromPeer(point(0.3), point(0.7), better, scripted(0.25))),
    [0.4, 0.2],
  )
})

test('ants weigh ranks by a Gaussian of width qk, and spread by ξ times the mean distance', () => {
  expectClose(rankWeights(4, 0.25), [1, Math.exp(-0.5), Math.exp(-2), Math.exp(-4.5)])
  const drawn = samples(20_000, (random) => sampleAround([point(0.1), point(0.3), point(0.7)], 1, 0.5, random)[0])
  expectClose([mean(drawn), standardDeviation(drawn)], [0.3, 0.15], 2)
})

test('with bests updated after each particle, a particle is drawn to a best that was found just before it', () => {
  // Particle 1 leads at first. Particle 2 then moves to the lowest cost, between particle 3 and particle 1.
  const preliminary = [[9], [-9], [8]]
  const thirdMoves = (update) =>
    Array.from({ length: 40 }, (_, seed) => {
      const costs = [1, 2, 3, 1, 0, 5]
      const spec = { name: 'pso', N: 3, budget: 6, c2: 0.5, update, seed }
      return Math.sign(
        watch(
          box(1, () => costs.shift()),
          spec,
          { preliminary },
        ).tried[5][0] - 8,
      )
    })
  expect(new Set(thirdMoves('swarm'))).toEqual(new Set([1]))
  expect(new Set(thirdMoves('particle'))).toEqual(new Set([-1]))
})

test.each([
  [undefined, 0.2 / Math.sqrt(12), 0],
  ['gaussian', 0.2, 0.617],
])(
  "a firefly's random step with noise %s has the deviation %f, and leaves ±α/2 with the chance %f",
  (noise, deviation, outside) => {
    const centre = Array(2000).fill(0)
    const spec = { name: 'firefly', N: 2, alpha: 0.01, alphaDecay: 1, budget: 3, noise }
    const step = watch(
      box(2000, () => 0),
      spec,
      { preliminary: [centre, centre] },
    ).tried[2]
    expect(standardDeviation(step) / deviation).toBeCloseTo(1, 1)
    expect(step.filter((move) => Math.abs(move) > 0.1).length / 2000).toBeCloseTo(outside, 1)
  },
)
