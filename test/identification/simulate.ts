import { Random } from '../../src/shared/numeric/random'

/** Textbook unit step responses, which the logs below add up change by change. */
export const STEP = {
  fopdt: (lag) => (t) => 1 - Math.exp(-t / lag),
  sopdt: (a, b) => (t) => 1 - (a * Math.exp(-t / a) - b * Math.exp(-t / b)) / (a - b),
  underdamped: (w, z) => (t) =>
    1 - (Math.exp(-z * w * t) * Math.sin(w * Math.sqrt(1 - z * z) * t + Math.acos(z))) / Math.sqrt(1 - z * z),
  integrating: () => (t) => t,
  'integrating-lag': (lag) => (t) => t - lag * (1 - Math.exp(-t / lag)),
}

/** Rows of time, input and output. `input` is called for each row in turn; `before` is the input before the first. */
export function simulate({ step, gain, delay, times, input, before = null, offset = 20, noise = 0, seed = 1 }) {
  const random = new Random(seed)
  const levels = times.map(input)
  const changes = levels
    .map((level, i) => [times[i], level - (levels[i - 1] ?? before ?? level)])
    .filter(([, size]) => size !== 0)
  const clean = times.map((t) =>
    changes.reduce((y, [at, size]) => (t > at + delay ? y + gain * size * step(t - at - delay) : y), 0),
  )
  const range = clean.reduce((a, b) => Math.max(a, b)) - clean.reduce((a, b) => Math.min(a, b))
  const errors = times.map(() => noise * range * random.normal())
  const rows: number[][] = times.map((t, i) => [t, levels[i], offset + clean[i] + errors[i]])
  return { rows, range, noiseRms: Math.hypot(...errors) / Math.sqrt(times.length) }
}

export const evenly = (count, interval, start = 0) => Array.from({ length: count }, (_, i) => start + i * interval)

export const csv = (rows, header = 'time,u,y') => [header, ...rows.map((row) => row.join(','))].join('\n')

/** A log of any kind of plant, input, scale and sampling that a good test would have. */
export function randomCase(seed) {
  const random = new Random(seed)
  const logUniform = (low, high) => low * (high / low) ** random.uniform()
  const kind = Object.keys(STEP)[seed % 5]
  const scale = logUniform(1e-6, 1e4)
  const damping = logUniform(0.03, 0.7)
  const shape = {
    fopdt: [scale],
    sopdt: [scale, scale * logUniform(0.2, 0.9)],
    underdamped: [1 / scale, damping],
    integrating: [],
    'integrating-lag': [scale],
  }[kind]
  const delay = random.integer(5) === 0 ? 0 : scale * logUniform(0.02, 30)
  const span = 1.5 * delay + scale * logUniform(10, 60)
  const count = Math.max(150, Math.round((span / scale) * logUniform(3, 30)))
  const jitter = random.integer(2) * 0.8
  const times = evenly(count, span / count, random.integer(2) * span).map((t) => t + (jitter * random.uniform() * span) / count)
  const size = logUniform(1e-4, 1e5) * (random.integer(2) ? 1 : -1)
  const hold = Math.max(2, Math.round((count * scale * logUniform(0.5, 5)) / span))
  const first = Math.round(count * logUniform(0.02, 0.15))
  let level = 0
  const inputs = {
    step: () => 1,
    pulse: (i) => Number(i < first + count / 4),
    square: (i) => Math.floor((i - first) / (2 * hold) + 1) % 2,
    random: (i) => ((i - first) % hold === 0 ? (level = random.integer(2) ? 1 : -1) : level),
    ramp: (i) => Math.min(1, (i - first + 1) / hold),
  }
  const pattern = Object.keys(inputs)[random.integer(5)]
  const gain = logUniform(1e-4, 1e4) * (random.integer(2) ? 1 : -1)
  const noise = [0, 0.003, 0.03][random.integer(3)]
  const input = (_, i) => size * (3 + (i < first ? 0 : inputs[pattern](i)))
  const log = simulate({
    step: STEP[kind](...shape),
    gain,
    delay,
    times,
    input,
    noise,
    seed,
    offset: 5 * gain * size * (kind.startsWith('int') ? scale : 1),
  })
  return { ...log, kind, gain, delay, shape, scale, noise, pattern }
}
