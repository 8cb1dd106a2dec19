// The frequency response on a dense grid, straight from the coefficients and the controller's formula.

const times = ([a, b], [c, d]) => [a * c - b * d, a * d + b * c]
const over = ([a, b], [c, d]) => [(a * c + b * d) / (c * c + d * d), (b * c - a * d) / (c * c + d * d)]
const plus = ([a, b], [c, d]) => [a + c, b + d]
const horner = (falling, s) => falling.reduce((sum, c) => plus(times(sum, s), [c, 0]), [0, 0])
const size = ([a, b]) => Math.sqrt(a * a + b * b)

/** L = num/den and C at s; den + num is the characteristic function. */
export function loopAt(plant, { K, Ti, Td, Tf, N }, s) {
  const lag = horner([Td / N, 1], s)
  const integrator = Ti < Infinity ? s : [1, 0]
  const controllerDen = times(times(integrator, lag), horner([Tf, 1], s))
  const proportionalAndDerivative = times(integrator, plus(lag, times([Td, 0], s)))
  const controllerNum = times([K, 0], plus(proportionalAndDerivative, times([1 / Ti, 0], lag)))
  const decay = Math.exp(-plant.delay * s[0])
  const delay = [decay * Math.cos(plant.delay * s[1]), -decay * Math.sin(plant.delay * s[1])]
  const num = times(times(horner(plant.num, s), controllerNum), delay)
  const den = times(horner(plant.den, s), controllerDen)
  return { loop: over(num, den), controller: over(controllerNum, controllerDen), characteristic: plus(den, num), den }
}

function* grid(plant, low, high, step) {
  for (let omega = low; omega < high; omega += step * Math.min(omega, 10 / plant.delay)) yield omega
}

/** The poles right of `shift`, from the winding of the characteristic function. |L| must be below 1 from `high` on. */
export function denseCount(plant, pid, { shift = 0, low, high, step }) {
  const order = plant.den.length - 1 + [pid.Ti < Infinity, pid.Td > 0, pid.Tf > 0].filter(Boolean).length
  let winding = 0
  let before = loopAt(plant, pid, [shift, 1e-9 * low]).characteristic
  const turnTo = (value) => {
    const [re, im] = over(value, before)
    winding += Math.atan2(im, re)
    before = value
  }
  for (const omega of grid(plant, low, high, step)) turnTo(loopAt(plant, pid, [shift, omega]).characteristic)
  for (let omega = high; omega < 1e4 * high; omega *= 1.05) turnTo(loopAt(plant, pid, [shift, omega]).den)
  return Math.round(order / 2 - winding / Math.PI)
}

/** Each maximum and each phase crossover that the grid shows is then narrowed by bisection. */
export function denseFrequencyFigures(plant, pid, { low, high, step }) {
  const at = (omega) => {
    const { loop, controller } = loopAt(plant, pid, [0, omega])
    const distance = size(plus([1, 0], loop))
    return { omega, loop, ms: 1 / distance, mt: size(loop) / distance, noiseGain: size(controller) / distance }
  }
  const figures = {
    ms: 0,
    mt: 0,
    noiseGain: 0,
    gainMarginUp: Infinity,
    gainMarginDown: 0,
    phaseMarginDeg: Infinity,
    delayMargin: Infinity,
  }
  const admit = (factor) => {
    if (factor > 1) figures.gainMarginUp = Math.min(figures.gainMarginUp, factor)
    else if (factor > 1e-7) figures.gainMarginDown = Math.max(figures.gainMarginDown, factor)
  }
  const bisect = (a, b, side) => {
    for (let i = 0; i < 45; i++) {
      const middle = at((a.omega + b.omega) / 2)
      if (side(middle) === side(a)) a = middle
      else b = middle
    }
    return a
  }

  let [first, second] = [at(1e-9 * low), at(1e-9 * low)]
  admit(-1 / first.loop[0] / (Math.abs(first.loop[1]) < 1e-3 * Math.abs(first.loop[0]) ? 1 : Number.NaN))
  for (const omega of grid(plant, low, high, step)) {
    const third = at(omega)
    for (const key of ['ms', 'mt', 'noiseGain']) {
      figures[key] = Math.max(figures[key], second[key])
      if (!(second[key] > first[key] && second[key] > third[key] && second[key] > 0.9 * figures[key])) continue
      const top = bisect(first, third, (point) => at(point.omega * (1 + 1e-8))[key] > point[key])
      figures[key] = Math.max(figures[key], top[key])
    }
    if (second.loop[1] > 0 !== third.loop[1] > 0 && third.loop[0] < 0 && size(third.loop) > 0.8 / figures.gainMarginUp) {
      admit(-1 / bisect(second, third, ({ loop }) => loop[1] > 0).loop[0])
    }
    if (size(second.loop) > 1 !== size(third.loop) > 1) {
      const { loop, omega: crossover } = bisect(second, third, (point) => size(point.loop) > 1)
      const margin = Math.atan2(-loop[1], -loop[0])
      figures.phaseMarginDeg = Math.min(figures.phaseMarginDeg, (Math.abs(margin) * 180) / Math.PI)
      figures.delayMargin = Math.min(figures.delayMargin, (margin < 0 ? margin + 2 * Math.PI : margin) / crossover)
    }
    ;[first, second] = [second, third]
  }

  // Far out L circles at its limiting gain.
  const { loop, controller } = loopAt(plant, pid, [0, 1e6 * high])
  const gain = plant.num.length === plant.den.length && pid.Tf === 0 ? size(loop) : 0
  admit(1 / gain)
  figures.ms = Math.max(figures.ms, 1 / (1 - gain))
  figures.mt = Math.max(figures.mt, gain / (1 - gain))
  figures.noiseGain = Math.max(figures.noiseGain, size(controller) / (1 - gain))
  return { ...figures, gainMarginDown: figures.gainMarginDown || Number.NaN }
}
