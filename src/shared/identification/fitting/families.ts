import { Integrator, Lag, SecondOrder, Unstable, type Dynamics } from './dynamics'

export type ModelKind =
  | 'fopdt'
  | 'sopdt'
  | 'underdamped'
  | 'integrating'
  | 'integrating-lag'
  | 'sopdt-zero'
  | 'integrating-zero'
  | 'unstable'
  | 'unstable-lag'

/** Times are in seconds, and `frequency` in rad/s. An integrating model's gain is per second. */
export interface ModelParameters {
  gain: number
  delay: number
  lag?: number
  lag2?: number
  frequency?: number
  damping?: number
  /** The T of a factor (T s + 1) above the bar: negative for an inverse response. */
  zero?: number
}

export type ShapeParameters = Omit<ModelParameters, 'gain' | 'delay'>

/** The bounds of a ratio, and the values that a search starts from. */
export interface Ratio {
  lower: number
  upper: number
  starts: number[]
}

/** One kind of model. Its `shape` is what the search varies beside the delay: first a log time, then its ratios. */
export interface Family {
  kind: ModelKind
  shapeSize: number
  ratios: Ratio[]
  dynamics(shape: readonly number[]): Dynamics
  parameters(shape: readonly number[]): ShapeParameters
}

// Two lags are given by their sum, and 4 × their product over its square: unlike the lags themselves, smooth where they meet.
const EVENNESS: Ratio = { lower: 1e-3, upper: 1, starts: [0.2, 0.9] }

function twoLags([logSum, evenness]: readonly number[], zero = 0): Dynamics {
  return new SecondOrder((Math.exp(logSum) * Math.sqrt(evenness)) / 2, 1 / Math.sqrt(evenness), zero)
}

function lagsOf([logSum, evenness]: readonly number[]): ShapeParameters {
  const lag = (Math.exp(logSum) * (1 + Math.sqrt(1 - evenness))) / 2
  return { lag, lag2: Math.exp(logSum) - lag }
}

export const FIRST_ORDER: Family = {
  kind: 'fopdt',
  shapeSize: 1,
  ratios: [],
  dynamics: ([logLag]) => new Lag(Math.exp(logLag)),
  parameters: ([logLag]) => ({ lag: Math.exp(logLag) }),
}

/** Those that every log is fitted with, first order first. */
export const FAMILIES: readonly Family[] = [
  FIRST_ORDER,
  { kind: 'integrating', shapeSize: 0, ratios: [], dynamics: () => new Integrator(0), parameters: () => ({}) },
  {
    kind: 'integrating-lag',
    shapeSize: 1,
    ratios: [],
    dynamics: ([logLag]) => new Integrator(Math.exp(logLag)),
    parameters: ([logLag]) => ({ lag: Math.exp(logLag) }),
  },
  { kind: 'sopdt', shapeSize: 2, ratios: [EVENNESS], dynamics: (shape) => twoLags(shape), parameters: lagsOf },
  {
    kind: 'underdamped',
    shapeSize: 2,
    ratios: [{ lower: 1e-3, upper: 0.99, starts: [0.1, 0.6] }],
    dynamics: ([logPeriod, damping]) => new SecondOrder(Math.exp(logPeriod), damping),
    parameters: ([logPeriod, damping]) => ({ frequency: Math.exp(-logPeriod), damping }),
  },
]

/** Their last ratio is the zero's time over the lags'. */
export const ZERO_FAMILIES: readonly Family[] = [
  {
    kind: 'sopdt-zero',
    shapeSize: 3,
    ratios: [
      { ...EVENNESS, starts: [0.6] },
      { lower: -10, upper: 10, starts: [-1.2, -0.3, 0.5, 2] },
    ],
    dynamics: (shape) => twoLags(shape, shape[2] * Math.exp(shape[0])),
    parameters: (shape) => ({ ...lagsOf(shape), zero: shape[2] * Math.exp(shape[0]) }),
  },
  {
    kind: 'integrating-zero',
    shapeSize: 2,
    ratios: [{ lower: -30, upper: 30, starts: [-4, -1, 3] }],
    dynamics: ([logLag, ratio]) => new Integrator(Math.exp(logLag), ratio * Math.exp(logLag)),
    parameters: ([logLag, ratio]) => ({ lag: Math.exp(logLag), zero: ratio * Math.exp(logLag) }),
  },
]

export const UNSTABLE_FAMILIES: readonly Family[] = [
  {
    kind: 'unstable',
    shapeSize: 1,
    ratios: [],
    dynamics: ([logLag]) => new Unstable(Math.exp(logLag), 0),
    parameters: ([logLag]) => ({ lag: Math.exp(logLag) }),
  },
  {
    kind: 'unstable-lag',
    shapeSize: 2,
    ratios: [{ lower: 1e-3, upper: 5, starts: [0.15, 1] }],
    dynamics: ([logLag, ratio]) => new Unstable(Math.exp(logLag), ratio * Math.exp(logLag)),
    parameters: ([logLag, ratio]) => ({ lag: Math.exp(logLag), lag2: ratio * Math.exp(logLag) }),
  },
]

/** Every combination of the values that the family's ratios start from. */
export function startingRatios({ ratios }: Family): number[][] {
  return ratios.reduce<number[][]>((lists, { starts }) => lists.flatMap((list) => starts.map((value) => [...list, value])), [[]])
}

/** A zero at its bound stands for one at the origin, which leaves the gain and its sign open. */
export function hasRunawayZero(family: Family, point: readonly number[]): boolean {
  return ZERO_FAMILIES.includes(family) && Math.abs(point[family.shapeSize]) > 0.99 * family.ratios[family.shapeSize - 2].upper
}
