import { EigenvalueDecomposition, Matrix } from 'ml-matrix'
import { describe, expect, test } from 'vitest'
import { FIGURE_KEYS } from '../../src/shared/control/figures'
import { toPid } from '../../src/shared/control/pid'
import { nominalCorner } from '../../src/shared/design/corners'
import { parseDesign } from '../../src/shared/design/design'
import { exportDesign } from '../../src/shared/export/export-design'
import { suggestSampleTime } from '../../src/shared/export/sample-time'
import { asSampled, figuresAt } from '../../src/shared/export/sampled-check'
import { resolvePlant } from '../../src/shared/plants/plant-spec'
import { errorOf, LEVITATION, reference, subjectOf } from './tools'

function sampled(file, sampleTime, method = 'tustin') {
  const design = parseDesign(file)
  const corner = nominalCorner(asSampled(design, { sampleTime, method }))
  return { stable: corner.close(file.controller), figures: (keys) => figuresAt(corner, file.controller, keys) }
}

describe('closed forms', () => {
  test('an integrator under proportional control: L = K T/(z - 1)', () => {
    const figures = sampled({ plant: '1/s', controller: { K: 5 } }, 0.1).figures(FIGURE_KEYS)
    const angle = 2 * Math.asin(0.25)
    expect(figures.phaseMarginDeg).toBeCloseTo(90 - (angle * 90) / Math.PI, 9)
    expect(figures.crossovers[0].frequency).toBeCloseTo(angle / 0.1, 9)
    expect(figures.gainMarginUp).toBeCloseTo(4, 9)
    expect(figures.ms).toBeCloseTo(4 / 3, 9)
    // The error halves each sample, along straight lines: 0.0625 after four.
    expect(figures.settlingTime).toBeCloseTo(0.44, 9)
    expect(figures.iae).toBeCloseTo(0.15, 6)
    expect(figures.uMax).toBe(5)
  })

  test.each([0, 1, 7, 5000, 1e7])('an integrator behind %i samples is stable up to K T = 2 sin(π/(4m + 2))', (m) => {
    const critical = 2 * Math.sin(Math.PI / (4 * m + 2))
    const at = (share) => sampled({ plant: { num: [1], den: [1, 0], delay: m }, controller: { K: share * critical } }, 1)
    expect([0.999, 1, 1.001].map((share) => at(share).stable)).toEqual([true, false, false])
    expect(at(0.25).figures(['gainMarginUp']).gainMarginUp).toBeCloseTo(4, 6)
  })

  test('a quarter sample of dead time: z² + (3a/4 - 1) z + a/4 is stable up to a = 4', () => {
    const loop = sampled({ plant: 'exp(-0.25s)/s', controller: { K: 1 } }, 1)
    expect(loop.figures(['gainMarginUp']).gainMarginUp).toBeCloseTo(4, 9)
  })

  test.each([
    ['an integrator that a zero cancels', 's/(s+1)^2', { K: 1, Ti: 1 }],
    ['an unstable pole that a zero cancels', { num: [1, -1], den: [1, 0, -1] }, { K: 1 }],
    ['an undamped pole that a zero cancels', { num: [1, 0, 1], den: [1, 1, 1, 1] }, { K: 0.5 }],
    ['a pole that overflows within a sample', '1/(s-100000)', { K: 2e5 }],
  ])('%s is unstable', (_name, plant, controller) => {
    expect(sampled({ plant, controller }, 0.01).stable).toBe(false)
  })
})

test.each([
  [12, 3],
  [20, 1],
  [20, 10],
  [20, 40],
  [40, 1e-6],
  [40, 0.8],
  [40, 1.3],
  [40, 2],
  [40, 10],
  [40, 30],
])('%i equal lags, sampled every %f s, agree with the sum over aliases', (order, T) => {
  const [K, Ti] = [0.2, 0.4 * order]
  const loopAt = (omega) => {
    const half = (omega * T) / 2
    const sum = { re: 0, im: 0 }
    for (let k = -400; k <= 400; k++) {
      const alias = omega + (2 * Math.PI * k) / T
      const size = (2 * Math.sin(half) * (1 + alias ** 2) ** (-order / 2)) / (alias * T)
      sum.re += size * Math.cos(-order * Math.atan(alias) - half)
      sum.im += size * Math.sin(-order * Math.atan(alias) - half)
    }
    const integral = -T / (2 * Ti * Math.tan(half))
    return { re: K * (sum.re - sum.im * integral), im: K * (sum.im + sum.re * integral) }
  }
  const { crossovers, ms } = sampled({ plant: `1/(s+1)^${order}`, controller: { K, Ti } }, T).figures(['ms'])
  const { re, im } = loopAt(crossovers[0].frequency)
  expect(crossovers).toHaveLength(1)
  expect(Math.hypot(re, im)).toBeCloseTo(1, 7)
  expect(crossovers[0].marginDeg).toBeCloseTo((Math.atan2(-im, -re) * 180) / Math.PI, 5)
  const points = Array.from({ length: 400 }, (_, i) => loopAt(((i + 1) / 400) * Math.min(Math.PI / T, 4 / order)))
  expect(ms).toBeCloseTo(Math.max(...points.map((point) => 1 / Math.hypot(1 + point.re, point.im))), 3)
})

/** The largest closed-loop pole, from one sample of a Runge-Kutta simulation of each basis state. */
function spectralRadius({ num, den, delay }, { K, Ti, Td, Tf, N }, T, weight) {
  const n = den.length - 1
  const top = [...Array(n + 1 - num.length).fill(0), ...num]
  const slope = (x, v) => x.map((_, i) => (x[i + 1] ?? 0) - den[i + 1] * x[0] + (top[i + 1] - top[0] * den[i + 1]) * v)
  const hold = (x, v, time) => {
    for (let k = 0, h = time / 12; k < 12; k++) {
      const along = (d, share) =>
        slope(
          x.map((value, i) => value + share * h * d[i]),
          v,
        )
      const a = slope(x, v)
      const b = along(a, 0.5)
      const c = along(b, 0.5)
      const d = along(c, 1)
      x = x.map((value, i) => value + (h * (a[i] + 2 * b[i] + 2 * c[i] + d[i])) / 6)
    }
    return x
  }
  const whole = Math.floor(delay / T)
  // Each of the three parts is tau · dx/dt = input - leak · x, solved with the method's weights.
  const part = (tau, leak, x, input, before) =>
    ((tau - (1 - weight) * T * leak) * x + T * (weight * input + (1 - weight) * before)) / (tau + weight * T * leak)
  const step = (state) => {
    const [integral, lagged, error, sum, ...rest] = state
    const [x, past] = [rest.slice(0, n), rest.slice(n)]
    const e = -(x[0] + top[0] * past[whole])
    const nextIntegral = Ti < Infinity ? part(Ti, 0, integral, e, error) : 0
    const nextLagged = Td > 0 ? part(Td / N, 1, lagged, e, error) : e
    const nextSum = K * (e + nextIntegral + N * (e - nextLagged))
    const inputs = [Tf > 0 ? part(Tf, 1, past[0], nextSum, sum) : nextSum, ...past]
    const moved = hold(hold(x, inputs[whole + 1], delay - whole * T), inputs[whole], (whole + 1) * T - delay)
    return [nextIntegral, nextLagged, e, nextSum, ...moved, ...inputs.slice(0, -1)]
  }
  const poles = new EigenvalueDecomposition(
    new Matrix(
      Matrix.eye(n + whole + 5)
        .to2DArray()
        .map(step),
    ),
  )
  return Math.max(...poles.realEigenvalues.map((re, i) => Math.hypot(re, poles.imaginaryEigenvalues[i])))
}

test('stability and gain margins agree with the eigenvalues of random loops', () => {
  let seed = 7
  const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647
  const pick = (...options) => options[Math.floor(random() * options.length)]
  const between = (low, high) => low * (high / low) ** random()
  const factor = (near) =>
    pick(
      `(s+${between(0.1, 3)})`,
      `(s+${between(0.1, 3)})`,
      '(s+1)',
      `(s-${between(0.05, near)})`,
      `(s^2+${between(0.01, 2)}s+${between(0.3, 4)})`,
    )
  const counts = { stable: 0, unstable: 0 }
  for (let i = 0; i < 400; i++) {
    const poles = [factor(0.5), pick('', 's', '(s^2+1)', factor(0.5), factor(0.5)), pick('', '', factor(0.5))].join('')
    const T = between(0.02, 0.5)
    const file = {
      plant: `${pick('1', '1', `(s+${between(0.1, 5)})`, `(${between(1, 5)}-s)`)} exp(-${pick(0, T * between(0.05, 8))}s)/(${poles})`,
      controller: {
        K: pick(1, 1, 1, -1) * between(0.02, 5),
        Ti: pick(undefined, between(0.5, 30)),
        Td: pick(0, between(0.05, 3)),
        Tf: pick(0, between(0.01, 0.3)),
      },
    }
    const [method, weight] = pick(['tustin', 0.5], ['backward-euler', 1])
    const radius = (gain) =>
      spectralRadius(resolvePlant(file.plant), { ...toPid(file.controller), K: gain * file.controller.K }, T, weight)
    const { stable, gainMarginUp, gainMarginDown } = sampled(file, T, method).figures(['gainMarginUp', 'gainMarginDown'])
    const label = JSON.stringify({ ...file, T, method })
    expect(stable, label).toBe(radius(1) < 1)
    counts[stable ? 'stable' : 'unstable']++
    for (const margin of [gainMarginUp, gainMarginDown].filter((value) => value > 1e-3 && value < 1e3)) {
      expect(
        [0.3, 0.7, 0.98, 1.02].map((power) => radius(margin ** power) < 1),
        label,
      ).toEqual([true, true, true, false])
    }
  }
  expect(Math.min(counts.stable, counts.unstable)).toBeGreaterThan(80)
})

test.each([
  ['levitation, starting controller', 1e-7],
  ['levitation, setpoint weights', 1e-13],
  ['eight equal lags', 1e-9],
  ['four lags over three decades', 1e-7],
  ['resonance, three gain crossovers', 1e-6],
  ['furnace, hours', 1e-3],
  ['converter, microseconds', 1e-12],
  ['first order with dead time', 1.3e-4],
  ['dead time dominant', 1.1e-8],
  ['unstable pole with dead time', 1.7e-6],
])('%s, sampled every %f s, has the continuous figures', (name, sampleTime) => {
  const { design, figures: expected } = reference(name)
  const figures = sampled(design, sampleTime).figures(FIGURE_KEYS)
  expect(figures).toMatchObject({ stable: true })
  expect(figures.estimated).toBeUndefined()
  // A hold gives every loop a finite upper gain margin.
  for (const key of FIGURE_KEYS.filter((key) => key in expected && expected[key] !== null))
    expect(errorOf(key, figures[key], expected[key]), key).toBeLessThan(1e-3)
})

describe('advice', () => {
  const limited = subjectOf({ ...LEVITATION, gainTolerance: 0, constraints: { phaseMarginDeg: 44, uMax: 10 } })

  test.each(['levitation, starting controller', 'furnace, hours', 'converter, microseconds', 'integrator with dead time'])(
    'the suggested sample time keeps %s close to the continuous loop',
    (name) => {
      const { design, figures: expected } = reference(name)
      const sampleTime = suggestSampleTime(parseDesign(design), design.controller, 'tustin')
      const figures = sampled(design, sampleTime).figures(['phaseMarginDeg', 'settlingTime', 'uMax'])
      expect(expected.phaseMarginDeg - figures.phaseMarginDeg).toBeLessThan(2)
      expect(Math.max(figures.settlingTime / expected.settlingTime, figures.uMax / expected.uMax)).toBeLessThan(1.05)
      expect(sampleTime * expected.crossovers[0].frequency).toBeGreaterThan(0.003)
    },
  )

  test('a limit that sampling breaks is named, with a sample time that keeps it', async () => {
    // The margin is 44.27° at 127.6 rad/s, and half a sample of delay costs 3656° per second of sample time.
    const { warnings } = await exportDesign(limited, 'c', { sampleTime: 0.0005 })
    expect(warnings).toEqual([
      expect.stringMatching(/no longer holds: Phase margin reaches 42.4/),
      expect.stringMatching(/holds at 0.00005 s/),
    ])
    expect((await exportDesign(limited, 'c', { sampleTime: 0.00005 })).warnings).toEqual([])
  })

  test('the limits are judged at the corners of the plant uncertainty', async () => {
    const subject = subjectOf({ plant: 'exp(-s)/s', controller: { K: 0.5 }, gainTolerance: 0, uncertainty: { gain: 0.5 } })
    const { sampled: check } = await exportDesign(
      { ...subject, design: { ...subject.design, constraints: { gainMarginUp: 1.5 } } },
      'c',
      { sampleTime: 1 },
    )
    expect(check.figures.gainMarginUp).toBeCloseTo(2, 9)
    expect(check.limits).toMatchObject([{ value: expect.closeTo(4 / 3, 9), met: false }])
  })

  test('an unstable sampled loop is refused unless forced', async () => {
    await expect(exportDesign(limited, 'c', { sampleTime: 0.02 })).rejects.toThrow(
      /every 20 ms, the loop is unstable; 0.0005 s would suit/,
    )
    const { content } = await exportDesign(limited, 'c', { sampleTime: 0.02, force: true })
    expect(content).toContain('WARNING: Sampled every 20 ms, the loop is unstable.')
  })
})
