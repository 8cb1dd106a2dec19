import { dot } from '../../numeric/vectors'
import type { Pid } from '../pid'
import { discretePid, type Sampling } from './discrete-pid'
import { READOUTS_PER_SAMPLE, type HeldPlant } from './held-plant'
import { StepRecord } from './step-record'

export type Stimulus = 'setpoint' | 'load'

export interface StepProblem {
  held: HeldPlant
  pid: Pid
  sampling: Sampling
  band: number
  stimulus: Stimulus
  finalOutput: number
  /** Of the plant's input: the control signal plus the load. */
  finalInput: number
  /** The continuous loop's output and control signal, if it is stable. */
  continuous?: (time: number) => [output: number, control: number]
}

export interface StepOutcome {
  record: StepRecord
  /** The response was still under way when the work ran out. */
  estimated: boolean
}

const SAMPLES_PER_THINNING = 256
const MAX_SAMPLES = 400_000
/** Multiplications; it lowers the number of samples for a plant of high order. */
const MAX_WORK = 4e7
/** A response is over once it has stayed this close to its final value for the latter half of its time. */
const AT_REST = 1e-6
/** The continuous response may stand in for the rest of the sampled one once they are this close. */
const AGREEMENT = 1e-3
const TAIL_GROWTH = 1.0005
const MAX_TAIL_POINTS = 60_000

/** A unit step of the sampled loop from rest. The output is followed between the samples too. */
export function sampledStep(problem: StepProblem): StepOutcome {
  const { held, stimulus, finalOutput, finalInput, continuous } = problem
  const { lag, sampleTime, chain, sample, newerInput } = held
  const [setpoint, load] = stimulus === 'setpoint' ? [1, 0] : [0, 1]
  const record = new StepRecord(finalOutput, problem.band)
  const tolerance = Math.min(AT_REST, problem.band / 100)
  const outputSize = (): number => Math.abs(finalOutput) || Math.max(record.highest, -record.lowest)
  const outputMoves = (output: number): boolean => Math.abs(output - finalOutput) > tolerance * outputSize()

  const samples = Math.min(MAX_SAMPLES, Math.floor(MAX_WORK / (chain.order + 1) ** 2))
  const controller = discretePid(problem.pid, problem.sampling)
  const [even, jumps] = [held.readouts(), held.jumpReadouts()]
  let readouts = even
  const inputs = new Float64Array(samples)
  let state = new Float64Array(chain.order)
  let next = new Float64Array(chain.order)
  let lastMoving = lag
  let mismatch = 0
  for (let k = 0; k < samples; k++) {
    const older = k >= lag ? inputs[k - lag] : 0
    const measurement = dot(chain.output, state) + chain.feedthrough * older
    const control = controller(setpoint, measurement)
    inputs[k] = control + load
    const newer = k + 1 >= lag ? inputs[k + 1 - lag] : 0

    record.add(k * sampleTime, measurement, control)
    // The later it is, the less a fraction of a sample matters.
    const stride = 1 + k / SAMPLES_PER_THINNING
    if (k % SAMPLES_PER_THINNING === 0 && stride <= READOUTS_PER_SAMPLE)
      readouts = [...jumps, ...even.filter((_, j) => j % stride === 0)].toSorted((a, b) => a.share - b.share)
    for (const readout of readouts) {
      const output = dot(readout.state, state) + readout.older * older + readout.newer * newer
      record.add((k + readout.share) * sampleTime, output, control)
      if (k > lastMoving && outputMoves(output)) lastMoving = k
    }
    if (k > lastMoving && Math.abs(inputs[k] - finalInput) > tolerance * (record.controlPeak + load)) lastMoving = k
    if (k > 2 * lastMoving + 10) return { record, estimated: false }
    if (continuous && k > 0.9 * samples && k % 251 === 0)
      mismatch = Math.max(mismatch, Math.abs(measurement - continuous(k * sampleTime)[0]))

    for (let i = 0; i < state.length; i++)
      next[i] = state[i] + (dot(sample.change[i], state) + sample.input[i] * older + newerInput[i] * (newer - older))
    ;[state, next] = [next, state]
  }
  if (!continuous) return { record, estimated: true }
  // The output may hardly have begun to move.
  const later = Array.from({ length: 60 }, (_, i) => Math.abs(continuous(record.time * 2 ** i)[0]))
  if (!(mismatch <= AGREEMENT * Math.max(outputSize(), ...later))) return { record, estimated: true }

  // What still moves after so many samples is so slow that the sampling no longer shows in it.
  let movingUntil = Math.max(record.time, lag * sampleTime)
  for (let i = 0; i < MAX_TAIL_POINTS; i++) {
    const time = record.time * TAIL_GROWTH
    const [output, control] = continuous(time)
    record.add(time, output, control)
    const controlMoves = load === 0 && Math.abs(control - finalInput) > tolerance * record.controlPeak
    if (outputMoves(output) || controlMoves) movingUntil = Math.max(movingUntil, time)
    if (time > 2 * movingUntil) return { record, estimated: false }
  }
  return { record, estimated: true }
}
