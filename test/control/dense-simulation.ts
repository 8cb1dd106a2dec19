// The block diagram, integrated by Runge–Kutta and swept in frequency. It shares no code with the evaluator.

export function simulate({ num, den }, { K, Ti = Infinity, Td = 0, Tf = 0, N = 10, b = 1, c = 1 }, r, load, step, steps) {
  const order = den.length - 1
  const a = den.slice(1).map((value) => value / den[0])
  const padded = [...Array(den.length - num.length).fill(0), ...num].map((value) => value / den[0])
  const direct = padded[0]
  const weights = a.map((value, i) => padded[i + 1] - direct * value)
  const [INTEGRAL, LAG, FILTER] = [order, order + 1, order + 2]
  const kick = Td > 0 ? N : 0

  const signals = (x) => {
    const free = weights.reduce((sum, weight, i) => sum + weight * x[i], direct * load)
    const demand = (y) => K * (b * r - y + x[INTEGRAL] + kick * (c * r - y - x[LAG]))
    const u = Tf > 0 ? x[FILTER] : demand(free) / (1 + K * (1 + kick) * direct)
    const y = free + direct * u
    return { u, y, demand: demand(y) }
  }
  const slope = (x) => {
    const { u, y, demand } = signals(x)
    return [
      a.reduce((sum, value, i) => sum - value * x[i], u + load),
      ...x.slice(0, order - 1),
      (r - y) / Ti,
      Td > 0 ? ((c * r - y - x[LAG]) * N) / Td : 0,
      Tf > 0 ? (demand - x[FILTER]) / Tf : 0,
    ]
  }

  const [y, u] = [[], []] as number[][]
  let x = Array(order + 3).fill(0)
  const moved = (k, h) => x.map((value, i) => value + h * k[i])
  for (let n = 0; n <= steps; n++) {
    const now = signals(x)
    y.push(now.y)
    u.push(now.u)
    const k1 = slope(x)
    const k2 = slope(moved(k1, step / 2))
    const k3 = slope(moved(k2, step / 2))
    const k4 = slope(moved(k3, step))
    x = x.map((value, i) => value + (step / 6) * (k1[i] + 2 * k2[i] + 2 * k3[i] + k4[i]))
  }
  return { y, u }
}

const times = ([a, b], [c, d]) => [a * c - b * d, a * d + b * c]
const over = (z, [c, d]) => times(z, [c, -d]).map((part) => part / (c * c + d * d))
const onAxis = (falling, omega) => falling.reduce(([re, im], value) => [value - im * omega, re * omega], [0, 0])

export function frequencyResponse({ num, den }, { K, Ti = Infinity, Td = 0, Tf = 0, N = 10 }, omega) {
  const [re, im] = over([0, Td * omega], [1, (Td * omega) / N])
  const controller = over([K * (1 + re), K * (im - 1 / (Ti * omega))], [1, Tf * omega])
  return { controller, loop: times(controller, over(onAxis(num, omega), onAxis(den, omega))) }
}
