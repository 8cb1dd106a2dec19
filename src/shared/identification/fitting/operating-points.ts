import type { Drift } from '../disturbance/drift'
import type { LocalModel } from '../result'
import { extent, firstAbove, mean, rangeOf } from '../signals/series'
import { heldInput, partOf, type StepTest } from '../signals/step-test'
import { doubtOf, including, intervalsOf } from './intervals'
import type { Start } from './misfit'
import { isIntegrating, rounded, slownessOf, type Model } from './models'
import { ScaledLog, type Candidate, type FittedModel } from './scaled-log'

const MOST_STEPS = 8
const LEAST_SAMPLES = 15
/** By how much two steps' models must differ to be worth telling apart. */
const DIFFERENT = { gain: 1.15, lag: 1.3, frequency: 1.2 } as const

/** A step's own model, and the level, from 0 to 1, at which the step was made. */
export interface StepModel extends LocalModel {
  level: number
  candidate: Candidate
}

/**
 * Fits `whole`'s kind of model to each clean step of `driver`, which is the input or the setpoint at the test's times.
 * In open loop a step must be left time to settle.
 */
export function stepModels(
  test: StepTest,
  driver: Float64Array,
  whole: FittedModel,
  drift: Drift,
  isClosed: boolean,
): StepModel[] {
  const { time } = test
  const [low, high] = extent(driver)
  const steps: number[] = []
  for (let i = 1; i < time.length; i++) if (Math.abs(driver[i] - driver[i - 1]) > 0.1 * (high - low)) steps.push(i)
  if (steps.length < 2 || steps.length > 3 * MOST_STEPS) return []
  const { family, point } = whole.candidate
  const { parameters } = whole.model
  // A gain that changes along a staircase passes for a long lag, so each step's own lag decides whether it has settled.
  const needed = (isClosed ? 4 : 1) * parameters.delay
  const usable = steps
    .map((at, k) => ({ at, from: Math.floor(((steps[k - 1] ?? -at) + at) / 2), to: steps[k + 1] ?? time.length }))
    .filter(({ at, from, to }) => to - at >= LEAST_SAMPLES && at - from >= 3 && time[to - 1] - time[at] >= needed)
  return usable.slice(0, MOST_STEPS).flatMap(({ at, from, to }) => {
    const part = partOf(test, from, to, time[at])
    if (!(rangeOf(part.output) > 0 && part.levels.length > 0)) return []
    const log = new ScaledLog(part)
    const { search, isStretch } = log.condensed
    if (isStretch) return []
    const start: Start = { kind: 'free', longestDelay: isClosed ? Infinity : 0 }
    const fit = search.settled(search.refit({ family, point: point.slice(0, 1 + family.shapeSize), start, drift }, true))
    const hasSettled = ({ model: { parameters: own } }: FittedModel): boolean =>
      isClosed || time[to - 1] - time[at] >= own.delay + 2 * Math.min(slownessOf(parameters), 2 * slownessOf(own))
    return log
      .fitted(fit)
      .filter(hasSettled)
      .map(({ model }) => {
        const input = heldInput(part)
        const late = firstAbove(part.time, (time[at] + 3 * time[to - 1]) / 4)
        const middle = (values: Float64Array): number =>
          rounded((mean(values.subarray(0, at - from)) + mean(values.subarray(late))) / 2)
        return {
          window: [time[from], time[to - 1]],
          operatingPoint: { input: middle(input), output: middle(part.output) },
          model: { ...model, intervals: including(intervalsOf(search, fit, log.gainUnit), model.parameters), plausible: true },
          candidate: fit,
          level: ((driver[at - 1] + driver[at]) / 2 - low) / (high - low),
        }
      })
  })
}

/**
 * The middle step's model, laid over the whole log, if the fit of the whole is slower than every step: it has then taken a
 * changing gain for a lag. Its intervals span those of the steps.
 */
export function typicalStep(steps: StepModel[], whole: FittedModel, log: ScaledLog): FittedModel | undefined {
  const sound = soundSteps(steps, whole.model).sort((a, b) => a.model.parameters.gain - b.model.parameters.gain)
  const slowest = Math.max(...sound.map(({ model }) => slownessOf(model.parameters)))
  const slowness = isIntegrating(whole.model.kind) ? Infinity : slownessOf(whole.model.parameters)
  if (sound.length < 2 || isIntegrating(sound[0].model.kind) || slowness < DIFFERENT.lag * slowest) return undefined
  const { candidate, model } = sound[sound.length >> 1]
  const fit = log.fitted({ ...candidate, start: whole.candidate.start, gain: model.parameters.gain / log.gainUnit }).at(0)
  const intervals = sound.reduce((all, step) => including(all, step.model.intervals), model.intervals)
  return fit && { ...fit, model: { ...fit.model, intervals, plausible: true } }
}

function soundSteps(steps: StepModel[], { parameters }: Model): StepModel[] {
  return steps.filter(
    ({ model }) => model.parameters.gain * parameters.gain > 0 && doubtOf(model, 'gain') < 0.3 && model.fitPercent > 50,
  )
}

/** The steps with the most different models, if they differ by more than their intervals; in order of time. */
export function differingSteps(steps: StepModel[], whole: Model, leastLevelGap: number): LocalModel[] {
  const sound = soundSteps(steps, whole)
  const kept = new Set<StepModel>()
  for (const name of ['gain', 'lag', 'frequency'] as const) {
    const size = ({ model }: StepModel): number => Math.abs(model.parameters[name] ?? 0)
    const ends = ({ model }: StepModel): number[] => (model.intervals[name] ?? []).map((end) => Math.abs(end ?? Infinity))
    const rising = sound.filter((step) => size(step) > 0).sort((a, b) => size(a) - size(b))
    if (rising.length < 2) continue
    const [least, most] = [rising[0], rising[rising.length - 1]]
    const differ = size(most) > DIFFERENT[name] * size(least) && Math.min(...ends(most)) > 1.05 * Math.max(...ends(least))
    if (differ && Math.abs(most.level - least.level) >= leastLevelGap) kept.add(least).add(most)
  }
  return sound.filter((step) => kept.has(step)).map(({ window, operatingPoint, model }) => ({ window, operatingPoint, model }))
}
