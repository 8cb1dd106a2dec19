import { toPid } from '../../src/shared/control/pid'
import { Random } from '../../src/shared/numeric/random'
import { multiply } from '../support/figures'
import { loopAt } from './dense-spectrum'

/**
 * A loop with lags, resonances, integrators, unstable and undamped poles and zeros on either side, whose gain is set so that
 * about half are stable. Corners lie within `decades` of 1 rad/s; `fastest` is the highest.
 */
export function randomLoop(seed, decades) {
  const random = new Random(seed)
  const chance = (share) => random.uniform() < share
  const between = (low, high) => low * (high / low) ** random.uniform()
  const corners = [1]
  const time = () => 1 / corners[corners.push(between(10 ** -decades, 10 ** decades)) - 1]
  const pair = (damping, t = time()) => [t * t, 2 * damping * t, 1]
  const poleKinds = [
    ...Array.from({ length: 6 }, () => () => [time(), 1]),
    (t = time()) => multiply([t, 1], [t, 1], [t, 1]),
    () => pair(between(0.2, 1)),
    () => pair(between(0.01, 0.3)),
    () => pair(chance(0.5) ? 0 : -0.05),
    () => [1, 0],
    () => [1, 0],
    () => [time(), -1],
  ]
  const den = multiply(...Array.from({ length: random.integer(4) }, () => poleKinds[random.integer(poleKinds.length)]()))
  let num = [between(0.1, 10) * (chance(0.2) ? -1 : 1)]
  while (num.length < den.length && chance(0.35)) {
    const paired = num.length + 1 < den.length && chance(0.3)
    num = multiply(num, paired ? pair(between(0.02, 1) * (chance(0.3) ? -1 : 1)) : [time() * (chance(0.3) ? -1 : 1), 1])
  }
  const plant = { num, den, delay: between(10 ** -decades, 10 ** decades) }

  const crossover = between(0.05, 1.5) / (plant.delay + (chance(0.5) ? 0 : time()))
  const pid = toPid({
    K: 1,
    ...(chance(0.8) && { Ti: between(0.1, 10) / crossover }),
    ...(chance(0.5) && { Td: between(0.03, 1) / crossover, N: between(2, 20) }),
    ...(chance(0.3) && { Tf: between(0.01, 0.3) / crossover }),
    ...(chance(0.3) && { b: random.uniform(), c: random.integer(2) }),
  })
  const gain = Math.hypot(...loopAt(plant, pid, [0, crossover]).loop)
  pid.K = (Math.sign(num.at(-1)) * (chance(0.07) ? -1 : 1) * between(0.4, 1.2)) / gain
  const fastest = Math.max(...corners, crossover, pid.Td > 0 ? pid.N / pid.Td : 0, pid.Tf > 0 ? 1 / pid.Tf : 0)
  return { plant, pid, fastest, slowest: Math.min(...corners, crossover) }
}

/** PI control of a plant of order up to 40, whose poles are real, lightly damped, well damped or repeated. */
export function resonantLoop(seed) {
  const random = new Random(seed)
  const between = (low, high) => low * (high / low) ** random.uniform()
  const [order, kind, width] = [6 + random.integer(35), seed % 4, between(1.2, 30)]
  const factor = (t = between(1 / width, width)) =>
    kind === 0 || random.uniform() < 0.3 ? [t, 1] : [t * t, 2 * t * between(kind === 1 ? 0.002 : 0.1, 1), 1]
  let [num, den] = [[1], [1]]
  while (den.length < order) {
    const repeated = factor()
    for (let count = kind === 3 ? 1 + random.integer(12) : 1; count > 0 && den.length < order; count--)
      den = multiply(den, repeated)
  }
  const zeros = random.uniform() < 0.5 ? 0 : random.integer(order - 1)
  while (num.length < zeros) num = multiply(num, factor())
  const plant = { num, den, delay: between(0.01, 30) }
  const crossover = between(0.003, 1)
  const pid = toPid({ K: 1, Ti: between(0.2, 3) / crossover })
  pid.K = between(0.05, 1) / Math.hypot(...loopAt(plant, pid, [0, crossover]).loop)
  return { plant, pid }
}
