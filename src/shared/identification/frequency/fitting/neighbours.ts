import { degreeOf, errorSizes, type Factor, type Factored } from './factored'
import { bandOf, type Points } from './points'

/** The dead time that a factor acts like, well below its frequency. */
function lagOf({ power, frequency, damping, right }: Factor): number {
  return ((right ? power : -power) * (damping === undefined ? 1 : 2 * damping)) / frequency
}

function without(model: Factored, removed: Factor[]): Factored {
  return { ...model, factors: model.factors.filter((factor) => !removed.includes(factor)) }
}

function intoDelay(model: Factored, removed: Factor[]): Factored {
  return {
    ...without(model, removed),
    delay: Math.max(
      0,
      removed.map(lagOf).reduce((sum, lag) => sum + lag, model.delay),
    ),
  }
}

function intoOrigin(model: Factored, factor: Factor): Factored {
  return { ...without(model, [factor]), integrators: model.integrators - factor.power * degreeOf(factor) }
}

function withAdded(model: Factored, ...added: Factor[]): Factored {
  return { ...model, factors: [...model.factors, ...added] }
}

const single = ({ power, frequency, right }: Factor): Factor => ({ power, frequency, right })

/** Without the roots that lie so far outside the band that they act as integrators or as dead time. */
export function withoutFarRoots(model: Factored, [low, high]: [number, number]): Factored {
  const far = model.factors.filter(({ frequency, power }) => power > 0 && frequency > 20 * high)
  return model.factors.filter(({ frequency }) => frequency < low / 100).reduce(intoOrigin, intoDelay(model, far))
}

/** Models with fewer parameters, or as many, that may fit as well. */
export function simplerModels(model: Factored, points: Points): Factored[] {
  const [low, high] = bandOf(points)
  const models: Factored[] = model.delay > 0 ? [{ ...model, delay: 0 }] : []
  for (const factor of model.factors) {
    const { frequency, power, right } = factor
    const rest = without(model, [factor])
    if (frequency < 3 * low) models.push(intoOrigin(model, factor))
    if (frequency > high / 30) models.push(intoDelay(model, [factor]))
    if (frequency > high / 3 && model.delay === 0) models.push(rest)
    if (degreeOf(factor) === 2) models.push(withAdded(rest, single(factor)))
    if (degreeOf(factor) === 2 && frequency < 3 * low)
      models.push({ ...withAdded(rest, single(factor)), integrators: model.integrators - power })
    if (right || power > 0) {
      const mirrored = withAdded(rest, { ...factor, right: !right })
      models.push(mirrored)
      if (frequency > high / 10) models.push({ ...mirrored, delay: Math.max(0, model.delay + 2 * lagOf(factor)) })
    }
    if (power > 0) continue
    const distance = (zero: Factor): number => Math.abs(Math.log(zero.frequency / frequency))
    const zeros = model.factors.filter((other) => other.power > 0).sort((a, b) => distance(a) - distance(b))
    for (const zero of zeros.slice(0, 2)) {
      const left = [factor, zero].filter((one) => degreeOf(one) === 2 && degreeOf(zero) !== degreeOf(factor)).map(single)
      if (zero.right !== right && left.length === 0) models.push(intoDelay(model, [factor, zero]))
      models.push(withAdded(without(model, [factor, zero]), ...left))
    }
  }
  return models
}

/** Models with one or two more parameters and the same poles. */
export function richerAtSameOrder(model: Factored, points: Points): Factored[] {
  const [low, high] = bandOf(points)
  const models: Factored[] = [false, true].map((right) => withAdded(model, { power: 1, frequency: 3 * high, right }))
  if (model.delay === 0) models.push({ ...model, delay: 0.05 / high })
  if (model.integrators !== 0) {
    const side = model.integrators > 0 ? 1 : -1
    const moved: Factor = { power: side > 0 ? -1 : 1, frequency: low / 5, right: false }
    models.push({ ...withAdded(model, moved), integrators: model.integrators - side })
  }
  return models
}

/** Where the model is worst, over a few neighbouring points. */
function worstFrequency(model: Factored, points: Points): number {
  const squares = errorSizes(model, points).map((size, i) => (size * points.weight[i]) ** 2)
  const sums = squares.map((square, i) => square + (squares[i - 1] ?? 0) / 2 + (squares[i + 1] ?? 0) / 2)
  return points.omega[Math.max(0, sums.indexOf(Math.max(...sums)))]
}

/** Models with one more pole: taken out of the dead time, or with a zero beside it. */
export function withOneMorePole(model: Factored, points: Points): Factored[] {
  const [low, high] = bandOf(points)
  const lags = [0.3 / high, ...(model.delay > 0 ? [Math.min(model.delay / 2, 3 / high)] : [])]
  const places = [worstFrequency(model, points), ...[0.15, 0.5, 0.85].map((share) => low * (high / low) ** share)]
  const pole = (frequency: number): Factor => ({ power: -1, frequency, right: false })
  return [
    ...lags.map((lag) => ({ ...withAdded(model, pole(1 / lag)), delay: Math.max(0, model.delay - lag) })),
    ...places.map((frequency) => withAdded(model, pole(frequency), { power: 1, frequency: 1.05 * frequency, right: false })),
  ]
}

/** Models with one more resonance: beyond the band, or with an antiresonance beside it where the fit is worst. */
export function withOneMoreMode(model: Factored, points: Points): Factored[] {
  const frequency = worstFrequency(model, points)
  return [
    withAdded(model, { power: -1, frequency: 2 * bandOf(points)[1], damping: 0.2, right: false }),
    ...[0.015, 0.1].map((damping) =>
      withAdded(model, { power: -1, frequency, damping, right: false }, { power: 1, frequency, damping, right: false }),
    ),
  ]
}
