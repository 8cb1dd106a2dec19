import { Integrator, Lag, SecondOrder, type Dynamics } from './dynamics'

export type ModelKind = 'fopdt' | 'sopdt' | 'underdamped' | 'integrating' | 'integrating-lag'

/** Times are in seconds, and `frequency` in rad/s. An integrating model's gain is per second. */
export interface ModelParameters {
  gain: number
  delay: number
  lag?: number
  lag2?: number
  frequency?: number
  damping?: number
}

export type ShapeParameters = Omit<ModelParameters, 'gain' | 'delay'>

/** One kind of model. Its `shape` is what the search varies beside the delay: first a log time, then perhaps a ratio. */
export interface Family {
  kind: ModelKind
  shapeSize: number
  /** The bounds of the ratio, and the values that the search starts from. */
  ratio?: { lower: number; upper: number; starts: number[] }
  dynamics(shape: readonly number[]): Dynamics
  parameters(shape: readonly number[]): ShapeParameters
}

export const FAMILIES: readonly Family[] = [
  {
    kind: 'fopdt',
    shapeSize: 1,
    dynamics: ([logLag]) => new Lag(Math.exp(logLag)),
    parameters: ([logLag]) => ({ lag: Math.exp(logLag) }),
  },
  { kind: 'integrating', shapeSize: 0, dynamics: () => new Integrator(0), parameters: () => ({}) },
  {
    kind: 'integrating-lag',
    shapeSize: 1,
    dynamics: ([logLag]) => new Integrator(Math.exp(logLag)),
    parameters: ([logLag]) => ({ lag: Math.exp(logLag) }),
  },
  {
    // The sum of the lags, and 4 × their product over its square: unlike the lags themselves, smooth where they meet.
    kind: 'sopdt',
    shapeSize: 2,
    ratio: { lower: 1e-3, upper: 1, starts: [0.2, 0.9] },
    dynamics: ([logSum, evenness]) => new SecondOrder((Math.exp(logSum) * Math.sqrt(evenness)) / 2, 1 / Math.sqrt(evenness)),
    parameters: ([logSum, evenness]) => {
      const lag = (Math.exp(logSum) * (1 + Math.sqrt(1 - evenness))) / 2
      return { lag, lag2: Math.exp(logSum) - lag }
    },
  },
  {
    kind: 'underdamped',
    shapeSize: 2,
    ratio: { lower: 1e-3, upper: 0.99, starts: [0.1, 0.6] },
    dynamics: ([logPeriod, damping]) => new SecondOrder(Math.exp(logPeriod), damping),
    parameters: ([logPeriod, damping]) => ({ frequency: Math.exp(-logPeriod), damping }),
  },
]
