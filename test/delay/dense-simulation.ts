// A plain simulation to check the evaluator against. It shares no code with it: classical Runge–Kutta with a fixed step, on
// the plant in companion form and the controller as its formula reads.

/**
 * Yields [time, output, control] for the start and the end of each step, so both sides of a jump are seen.
 * With dead time, `step` must divide it: each stage then reads the same stage of one delay ago.
 * `limit` clips the control signal; `unwind(wanted, applied, integrand)` gives the integrator's rate.
 */
export function* denseResponse(plant, pid, { step, horizon, setpoint = 1, load = 0, limit = Infinity, unwind }) {
  const order = plant.den.length - 1
  const den = plant.den.map((c) => c / plant.den[0]).toReversed()
  const num = den.map((_, k) => (plant.num.toReversed()[k] ?? 0) / plant.den[0])
  const [integral, lagged, filtered, size] = [order, order + 1, order + 2, order + 3]
  const line = new Float64Array(4 * Math.round(plant.delay / step))
  const seen = { output: 0, control: 0 }
  const { K, Ti, Td, Tf, N, b, c } = pid

  function rates(x, slot, out) {
    const delayed = line.length > 0 ? line[slot] : 0
    let y = num[order] * delayed
    for (let k = 0; k < order; k++) y += (num[k] - num[order] * den[k]) * x[k]
    const derivative = Td > 0 ? N * (c * setpoint - y - x[lagged]) : 0
    const sum = K * (b * setpoint - y + derivative) + x[integral]
    const wanted = Tf > 0 ? x[filtered] : sum
    const applied = Math.max(-limit, Math.min(limit, wanted))
    const integrand = (K * (setpoint - y)) / Ti
    out[integral] = unwind ? unwind(wanted, applied, integrand) : integrand
    out[lagged] = Td > 0 ? derivative / Td : 0
    out[filtered] = Tf > 0 ? (sum - x[filtered]) / Tf : 0
    let top = line.length > 0 ? delayed : applied + load
    for (let k = 0; k < order; k++) top -= den[k] * x[k]
    for (let k = 0; k < order; k++) out[k] = k + 1 < order ? x[k + 1] : top
    if (line.length > 0) line[slot] = applied + load
    seen.output = y
    seen.control = applied
  }

  const [x, trial, ...slopes] = Array.from({ length: 6 }, () => new Float64Array(size))
  for (let i = 0; i * step < horizon; i++) {
    const slot = (4 * i) % line.length
    for (let stage = 0; stage < 4; stage++) {
      const reach = stage === 3 ? step : step / 2
      for (let k = 0; k < size; k++) trial[k] = stage === 0 ? x[k] : x[k] + reach * slopes[stage - 1][k]
      rates(trial, slot + stage, slopes[stage])
      if (stage === 0 || stage === 3) yield [(stage === 0 ? i : i + 1) * step, seen.output, seen.control]
    }
    for (let k = 0; k < size; k++) x[k] += (step / 6) * (slopes[0][k] + 2 * slopes[1][k] + 2 * slopes[2][k] + slopes[3][k])
  }
}

/** The time figures as read off the samples. The final values are the last ones, so the horizon must be long. */
export function denseFigures(plant, pid, options) {
  let final = 0
  for (const [, output] of denseResponse(plant, pid, options)) final = output
  const figures = { settlingTime: 0, overshootPercent: 0, undershootPercent: 0, uMax: 0, iae: 0, ise: 0, itae: 0, loadIae: 0 }
  const reached = [Number.NaN, Number.NaN]
  let [t0, y0] = [0, 0]
  for (const [t, y, u] of denseResponse(plant, pid, options)) {
    const timeOf = (level) => t0 + ((t - t0) * (level - y0)) / (y - y0)
    const edge = final + 0.05 * Math.abs(final) * Math.sign(y0 - final)
    if (Math.abs(y0 / final - 1) > 0.05 && Math.abs(y / final - 1) <= 0.05) figures.settlingTime = timeOf(edge)
    if (Number.isNaN(reached[0]) && y / final >= 0.1) reached[0] = timeOf(0.1 * final)
    if (Number.isNaN(reached[1]) && y / final >= 0.9) reached[1] = timeOf(0.9 * final)
    figures.overshootPercent = Math.max(figures.overshootPercent, 100 * (y / final - 1))
    figures.undershootPercent = Math.max(figures.undershootPercent, (-100 * y) / final)
    figures.uMax = Math.max(figures.uMax, Math.abs(u))
    figures.iae += ((t - t0) * (Math.abs(1 - y) + Math.abs(1 - y0))) / 2
    figures.ise += ((t - t0) * ((1 - y) ** 2 + (1 - y0) ** 2)) / 2
    figures.itae += ((t - t0) * (t * Math.abs(1 - y) + t0 * Math.abs(1 - y0))) / 2
    ;[t0, y0] = [t, y]
  }
  ;[t0, y0] = [0, 0]
  for (const [t, y] of denseResponse(plant, pid, { ...options, setpoint: 0, load: 1 })) {
    figures.loadIae += ((t - t0) * (Math.abs(y) + Math.abs(y0))) / 2
    ;[t0, y0] = [t, y]
  }
  const steady = pid.Ti === Infinity && {
    loadIae: Infinity,
    ...(Math.abs(final - 1) > 1e-6 && { iae: Infinity, ise: Infinity, itae: Infinity }),
  }
  return { ...figures, riseTime: reached[1] - reached[0], ...steady }
}
