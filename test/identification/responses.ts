import { Random } from '../../src/shared/numeric/random'

export interface TruePlant {
  num: number[]
  den: number[]
  delay: number
}

export interface ResponseCase {
  family: string
  plant: TruePlant
  omegas: number[]
}

export const times = (...factors: number[][]): number[] =>
  factors.reduce(
    (a, b) => Array.from({ length: a.length + b.length - 1 }, (_, k) => a.reduce((sum, x, i) => sum + x * (b[k - i] ?? 0), 0)),
    [1],
  )

export const lag = (omega: number): number[] => [1 / omega, 1]
export const mode = (omega: number, damping: number): number[] => [omega ** -2, (2 * damping) / omega, 1]

export const logSpaced = (low: number, high: number, count: number): number[] =>
  Array.from({ length: count }, (_, i) => low * (high / low) ** (i / (count - 1)))

/** By Horner's rule on the coefficients, which the fit never uses. */
export function valueAt({ num, den, delay }: TruePlant, omega: number): [re: number, im: number] {
  const horner = (list: number[]): number[] => list.reduce(([re, im], value) => [value - im * omega, re * omega], [0, 0])
  const [[a, b], [c, d]] = [horner(num), horner(den)]
  const size = Math.hypot(a, b) / Math.hypot(c, d)
  const angle = Math.atan2(b, a) - Math.atan2(d, c) - omega * delay
  return [size * Math.cos(angle), size * Math.sin(angle)]
}

/** Rows of ω, real and imaginary part. Each part of the relative error has the standard deviation `noise`. */
export function measure(plant: TruePlant, omegas: number[], noise = 0, seed = 1): number[][] {
  const random = new Random(seed)
  return omegas.map((omega) => {
    const [re, im] = valueAt(plant, omega)
    const [a, b] = [1 + noise * random.normal(), noise * random.normal()]
    return [omega, re * a - im * b, re * b + im * a]
  })
}

export const csvOf = (rows: number[][], header = 'Frequency (rad/s),Real,Imaginary'): string =>
  [header, ...rows.map((row) => row.map((value) => value.toPrecision(8)).join(','))].join('\n')

/** The largest relative error, on a grid much finer than the points. */
export function worstError(fitted: TruePlant, truth: TruePlant, omegas: number[]): number {
  const errors = logSpaced(omegas[0], omegas[omegas.length - 1], 4000).map((omega) => {
    const [[a, b], [c, d]] = [valueAt(fitted, omega), valueAt(truth, omega)]
    return Math.hypot(a - c, b - d) / Math.hypot(c, d)
  })
  return Math.max(...errors)
}

type Between = (low: number, high: number) => number

/** Each within a band from 1 to 1,000. */
const FAMILIES: Record<string, (between: Between) => Partial<TruePlant>> = {
  'lag and dead time': (between) => ({ den: lag(between(3, 100)), delay: between(0.0005, 0.03) }),
  'two or three lags': (between) => ({ den: times(lag(between(3, 30)), lag(between(10, 300)), lag(between(100, 5000))) }),
  'equal lags': (between) => ({ den: times(...Array<number[]>(Math.floor(between(2, 7))).fill(lag(between(10, 100)))) }),
  underdamped: (between) => ({ den: mode(between(10, 200), between(0.03, 0.7)), delay: between(0.0002, 0.005) }),
  integrating: (between) => ({ den: times([1, 0], lag(between(10, 300))), delay: between(0.0002, 0.01) }),
  'inverse response': (between) => ({
    num: lag(-between(10, 200)),
    den: times(lag(between(3, 30)), lag(between(30, 300))),
    delay: between(0.0002, 0.005),
  }),
  'lead and lags': (between) => ({ num: lag(between(3, 20)), den: times(lag(between(20, 60)), lag(between(60, 400))) }),
  unstable: (between) => ({ den: times(lag(-between(4, 30)), lag(between(30, 300))), delay: between(0.0002, 0.002) }),
  'two masses': (between) => {
    const anti = between(30, 200)
    return {
      num: mode(anti, between(0.02, 0.1)),
      den: times([1, 0], mode(anti * between(1.2, 2.5), between(0.02, 0.1)), lag(between(500, 3000))),
      delay: between(0.0002, 0.002),
    }
  },
  'three masses': (between) => {
    const [first, second] = [between(20, 60), between(200, 450)]
    return {
      num: times(mode(first, between(0.02, 0.08)), mode(second, between(0.02, 0.08))),
      den: times(
        [1, 0, 0],
        mode(first * between(1.2, 2), between(0.02, 0.08)),
        mode(second * between(1.15, 1.8), between(0.02, 0.08)),
      ),
      delay: between(0.0002, 0.002),
    }
  },
}

export const FAMILY_NAMES = Object.keys(FAMILIES)

/** The families in turn, at any gain, sign and time scale, with `count` points over three decades. */
export function responseCase(seed: number, count: number): ResponseCase {
  const random = new Random(seed)
  const between: Between = (low, high) => low * (high / low) ** random.uniform()
  const family = FAMILY_NAMES[seed % FAMILY_NAMES.length]
  const { num = [1], den = [1], delay = 0 } = FAMILIES[family](between)
  const [rate, gain] = [between(1e-4, 100), between(0.01, 1000) * (random.uniform() < 0.2 ? -1 : 1)]
  const scaled = (list: number[]): number[] => list.map((value, i) => value / rate ** (list.length - 1 - i))
  return {
    family,
    plant: { num: times([gain], scaled(num)), den: scaled(den), delay: delay / rate },
    omegas: logSpaced(rate, 1000 * rate, count),
  }
}
