import { describe, expect, test } from 'vitest'
import { toPid } from '../../src/shared/control/pid'
import { assess } from '../../src/shared/design/assess'
import { DesignCost } from '../../src/shared/design/cost'
import { parseDesign } from '../../src/shared/design/design'
import { assessFile, expectRelative } from '../support/figures'

// Figures of these controllers are in the reference loops.
const C0 = { K: 1, Ti: 0.1, Td: 0.02, Tf: 0.001 }
const NEAR_CLIFF = { K: 1.479, Ti: 0.03835, Td: 0.0156, Tf: 0.000476 }
const AT_62_VOLTS = { K: 8.3943, Ti: 0.507301, Td: 0.015342, Tf: 0.00033128 }
const AT_591_VOLTS = { K: 97.3696, Ti: 0.03065, Td: 0.00326389, Tf: 0.000140081 }
const SLIGHTLY_UNSTABLE = { K: 0.375707, Ti: 0.402465, Td: 0.0024135, Tf: 0.000145581 }
const VERY_UNSTABLE = { K: 76.7311, Ti: 0.281566, Td: 0.0120908, Tf: 0.000357917 }
const BOTH = { uMax: 10, phaseMarginDeg: 45 }

function costOf(settings: object) {
  const cost = new DesignCost(parseDesign({ plant: 'maglev', gainTolerance: 0, ...settings }))
  return (controller) => cost.of(toPid(controller))
}

function expectRising(costs: number[]) {
  costs.slice(1).forEach((cost, i) => expect(cost, `place ${i + 1}`).toBeGreaterThan(costs[i]))
}

describe('penalty', () => {
  test('f1, f2 and f3', () => {
    const [time, voltage, phase] = [0.137463132, Math.exp((5 * (5.74059798 - 10)) / 10), Math.exp((5 * (45 - 44.2658453)) / 45)]
    const cost = (constraints) => costOf({ handling: 'penalty', lambda: 5, constraints })(C0)
    expectRelative(cost({}), -1 / time, 1e-7)
    expectRelative(cost({ uMax: 10 }), -1 / (time + voltage), 1e-7)
    expectRelative(cost(BOTH), -1 / (time + voltage + phase), 1e-7)
  })

  test('an unstable loop costs its largest pole', () => {
    expectRelative(costOf({ handling: 'penalty' })(VERY_UNSTABLE), 452.170081, 1e-7)
  })

  test('violations that overflow the exponential still rank', () => {
    const cost = costOf({ handling: 'penalty', constraints: BOTH })
    expectRising([C0, AT_62_VOLTS, { ...AT_591_VOLTS, K: 60 }, AT_591_VOLTS, SLIGHTLY_UNSTABLE, VERY_UNSTABLE].map(cost))
  })
})

describe('strict', () => {
  test('a slow design within the limits beats a fast one just outside them', () => {
    const cost = costOf({ constraints: { uMax: 10 } })
    expectRising([C0, NEAR_CLIFF, AT_62_VOLTS, AT_591_VOLTS, SLIGHTLY_UNSTABLE, VERY_UNSTABLE].map(cost))
  })

  test('the objective counts at the worst gain', () => {
    // K = 1.464 is just past the jump in settling time.
    expectRelative(costOf({ gainTolerance: 1 - 1.464 / 1.479 })(NEAR_CLIFF), -1 / 0.0941910167, 1e-6)
  })

  test('a weighted sum', () => {
    expectRelative(costOf({ objective: { settlingTime: 2, loadIae: 3 } })(C0), -1 / (2 * 0.137463132 + 3 * 0.100468532), 1e-6)
  })

  test('a margin that does not exist meets its limit', () => {
    const design = {
      plant: { num: [1], den: [1, 1] },
      controller: { K: 0.5 },
      constraints: { phaseMarginDeg: 170, gainMarginUp: 100, gainMarginDown: 0.01 },
    }
    expect(costOf(design)(design.controller)).toBeLessThan(0)
    expect(assessFile(design).feasible).toBe(true)
  })
})

describe('notices', () => {
  const noticesOf = (controller, settings = {}) => assessFile({ plant: 'maglev', controller, gainTolerance: 0, ...settings })

  test('a missed limit is named, with the amount', () => {
    const { feasible, notices } = noticesOf(NEAR_CLIFF, { constraints: BOTH })
    expect(feasible).toBe(false)
    expect(notices.filter(({ kind }) => kind === 'limit')).toEqual([
      { kind: 'limit', message: expect.stringMatching(/u_max.*≤ 10 V.* by 0\.00260 V/) },
    ])
  })

  test('a cliff is reported, and a smooth design has none', () => {
    expect(noticesOf(NEAR_CLIFF).notices).toEqual([{ kind: 'cliff', message: expect.stringContaining('jumps from 57.94 ms') }])
    expect(noticesOf(C0).notices).toEqual([])
  })

  test('a parameter on the edge of its range', () => {
    const { notices } = noticesOf(C0, { ranges: { K: [0.1, 100], Ti: [0.01, 0.1] } })
    expect(notices).toEqual([{ kind: 'edge', message: expect.stringMatching(/^Ti = 0.1 is on the upper edge/) }])
  })

  test('a loop that the gain tolerance makes unstable fails', () => {
    const { figures, feasible, notices } = noticesOf(AT_591_VOLTS, { gainTolerance: 0.1 })
    expect([figures.stable, feasible, notices[0].kind]).toEqual([true, false, 'unstable'])
  })
})

test.each([
  ['without dead time', { plant: '(1-0.3s)/(s+1)^3' }],
  ['with dead time', { plant: '(1-0.3s) exp(-0.5s)/(s+1)^2' }],
  ['sampled', { plant: '(1-0.3s) exp(-0.5s)/(s+1)^2', target: { name: 'generic', sampleTime: 0.1 } }],
])('a strict cost %s follows from the figures, on either side of each limit on a peak', (_, loop) => {
  const controllers = [0.2, 0.5, 1, 1.5].map((K) => ({ K, Ti: 1.6, Td: 0.7 }))
  const file = { ...loop, objective: 'iae', gainTolerance: 0 }
  const judged = controllers.map((controller) => assess(parseDesign(file), controller).figures)
  for (const key of ['ms', 'mt', 'noiseGain', 'uMax', 'overshootPercent', 'undershootPercent']) {
    const values = judged.map((figures) => figures[key])
    for (const limit of [0.9999, 1.0001].map((share) => share * Math.max(...values))) {
      const cost = new DesignCost(parseDesign({ ...file, constraints: { [key]: limit } }))
      controllers.forEach((controller, i) => {
        const excess = values[i] / limit - 1
        expectRelative(cost.of(controller), excess > 0 ? excess / (1 + excess) : -1 / judged[i].iae, 1e-5)
      })
    }
  }
})

test.each([
  ['1/s', '4/s'],
  ['4/s', '1/s'],
])('the objective is that of the slower of %s and %s, whichever comes first', (plant, alternative) => {
  const design = { plant, alternatives: [alternative], gainTolerance: 0, objective: { settlingTime: 3 } }
  // K/s settles in ln(20)/K.
  expect(-1 / new DesignCost(parseDesign(design), 'search').of({ K: 2 })).toBeCloseTo((3 * Math.log(20)) / 2, 9)
})
