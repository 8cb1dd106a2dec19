import type { Plant } from '../plant'
import type { Effort } from './effort'
import { FEW_STATES, type HeldPlant } from './held-plant'
import type { Runner } from './sampled-law'

export const MAX_STRETCH = 256
const MIN_STRETCH = 24
/** Multiplications; it lowers the number of steps for a plant of high order. */
const WORK_PER_STEP = 100

/** A unit step, on the setpoint or on the plant's input, and how the controller's numbers relate to it. */
export interface Stimulus {
  runner: Runner
  /** In the controller's numbers. */
  setpoint: number
  restMeasurement: number
  restOutput: number
  /** The controller's numbers per unit of the response. */
  measurementScale: number
  outputScale: number
  load: 0 | 1
  /** The limits of the control signal, as a response. */
  low: number
  high: number
}

/** Angles per sample that bound how long a step may be. */
export interface Pace {
  /** Of the loop's fastest motion. */
  motion: number
  /** Up to which the loop's gain is high enough to be upset by guessing the next output. */
  sensitive: number
}

/**
 * Runs a sampled loop from rest, one stretch at a time, in buffers that are reused. Where the sample time is far shorter
 * than anything that the loop does, a step comes to stand for many samples, with an error of second order in its length.
 */
export class StepRun {
  /** The present stretch: `length` steps of `held.sampleTime` from `startTime`. */
  held: HeldPlant
  length = 0
  startTime = 0.5
  /** At the start of each step, and at the end of the last. */
  readonly outputs = new Float64Array(MAX_STRETCH + 1)
  readonly controls = new Float64Array(MAX_STRETCH + 1)
  readonly states: Float64Array
  /** The plant's input after its dead time: step i begins with entry i + 1 and ends with entry i + 2. */
  readonly arrived = new Float64Array(MAX_STRETCH + 2)
  /** The samples that a step stands for. */
  stride = 1
  steps = 0

  private readonly levels: HeldPlant[]
  private readonly maxSteps: number
  private level = 0
  /** The plant's mean input over each step since time 0, in steps of the present length. */
  private inputs = new Float64Array(2048)
  private count = 0
  private runner!: Runner
  /** The stimulus as doubles. Read from an object, a whole number would be converted anew in every step. */
  private readonly frame = new Float64Array(9)
  private pace!: Pace

  constructor(
    private readonly plant: Plant,
    sampled: HeldPlant,
    private readonly effort: Effort,
  ) {
    const { order } = sampled.chain
    this.levels = [(this.held = sampled)]
    this.states = new Float64Array((MAX_STRETCH + 1) * sampled.width)
    this.maxSteps = effort.maxSteps * Math.min(1, WORK_PER_STEP / (order + 1) ** 2)
  }

  get time(): number {
    return this.count * this.held.sampleTime
  }

  get exhausted(): boolean {
    return this.steps >= this.maxSteps
  }

  begin(stimulus: Stimulus, pace: Pace): void {
    const { runner, setpoint, restMeasurement, restOutput, outputScale, load } = stimulus
    const { frame } = this
    frame[0] = setpoint
    frame[1] = restMeasurement
    frame[2] = restOutput
    frame[3] = stimulus.measurementScale
    frame[4] = 1 / outputScale
    frame[5] = load
    frame[6] = stimulus.low
    frame[7] = stimulus.high
    frame[8] = this.held.chain.feedthrough
    this.runner = runner
    this.pace = pace
    this.held = this.levels[0]
    this.level = this.count = this.steps = this.length = this.startTime = 0
    this.stride = 1
    this.states.fill(0, 0, this.held.width)
    this.outputs[0] = this.arrived[0] = 0
    this.controls[0] = (runner.step(setpoint, restMeasurement) - restOutput) / outputScale
    this.inputs[0] = this.controls[0] + load
  }

  advance(): void {
    const { outputs, controls, states, arrived, length: last } = this
    const { width } = this.held
    outputs[0] = outputs[last]
    controls[0] = controls[last]
    arrived[0] = arrived[last]
    for (let i = 0; i < width; i++) states[i] = states[last * width + i]
    while (this.count % 2 === 0 && this.mayLengthen()) this.lengthen()

    const wanted = Math.min(MAX_STRETCH - 1, Math.max(MIN_STRETCH, this.count >> 3))
    this.length = wanted + ((this.count + wanted) % 2)
    this.startTime = this.time
    if (this.count + this.length >= this.inputs.length) {
      const larger = new Float64Array(2 * this.inputs.length)
      larger.set(this.inputs)
      this.inputs = larger
    }
    this.compute()
    this.count += this.length
    this.steps += this.length
  }

  private compute(): void {
    const { held, inputs, outputs, controls, states, arrived, length, count, runner, frame } = this
    const setpoint = frame[0]
    const restMeasurement = frame[1]
    const restOutput = frame[2]
    const measurementScale = frame[3]
    const toResponse = frame[4]
    const load = frame[5]
    const feedthrough = frame[8]
    const { lag, rows } = held
    const spare = FEW_STATES - held.chain.order
    const a00 = rows[0]
    const a01 = rows[1]
    const older0 = rows[3]
    const newer0 = rows[4]
    const c0 = rows[5]
    const a10 = rows[6]
    const a11 = rows[7]
    const a12 = rows[8]
    const older1 = rows[9]
    const newer1 = rows[10]
    const c1 = rows[11]
    const a20 = rows[12]
    const a21 = rows[13]
    const a22 = rows[14]
    const older2 = rows[15]
    const newer2 = rows[16]
    const c2 = rows[17]
    let x0 = states[0]
    let x1 = states[1]
    let x2 = states[2]
    // The samples within a step lie on the line to the next step's output, and their mean this far along it.
    const ahead = (this.stride - 1) / (2 * this.stride)
    let older = count >= lag ? inputs[count - lag] : 0
    let before = controls[0]
    arrived[1] = older
    for (let i = 0, k = count + 1, at = 3; i < length; i++, k++, at += 3) {
      const newer = k >= lag ? inputs[k - lag] : 0
      let output: number
      if (spare >= 0) {
        const next0 = x0 + (a00 * x0 + a01 * x1 + older0 * older) + newer0 * newer
        let next1 = x1 + (a10 * x0 + a11 * x1 + older1 * older) + newer1 * newer
        output = feedthrough * newer + c0 * next0
        if (spare === 0) {
          next1 += a12 * x2
          states[at + 2] = x2 = x2 + (a20 * x0 + a21 * x1 + a22 * x2 + older2 * older) + newer2 * newer
          output += c2 * x2
        }
        states[at] = x0 = next0
        states[at + 1] = x1 = next1
        output += c1 * x1
      } else output = held.advance(states, i, older, newer)
      const control = (runner.step(setpoint, restMeasurement + measurementScale * output) - restOutput) * toResponse
      inputs[k] = control + load
      if (ahead > 0) {
        // With dead time, the last step's input has not reached the plant yet, and can still be put right.
        if (lag > 1) inputs[k - 1] += ahead * (control - before)
        else inputs[k] = Math.min(frame[7], Math.max(frame[6], control + ahead * (control - before))) + load
      }
      outputs[i + 1] = output
      controls[i + 1] = before = control
      arrived[i + 2] = older = newer
    }
  }

  private mayLengthen(): boolean {
    const { exactSamples, resolution, stepAngles } = this.effort
    if (this.steps < exactSamples || this.count < 2 * resolution) return false
    const stride = 2 * this.stride
    const angle = Math.min(stepAngles[1], stepAngles[0] + (2 * stepAngles[1] * (this.steps - exactSamples)) / this.maxSteps)
    const staysWithinDelay = 2 * this.held.sampleTime <= this.plant.delay
    return stride * this.pace.motion <= angle && (staysWithinDelay || stride * this.pace.sensitive <= 0.3)
  }

  private lengthen(): void {
    const { inputs, held } = this
    this.count /= 2
    for (let k = 0; k < this.count; k++) inputs[k] = (inputs[2 * k] + inputs[2 * k + 1]) / 2
    inputs[this.count] = inputs[2 * this.count]
    this.held = this.levels[++this.level] ??= held.lengthened()
    this.runner.setStride((this.stride *= 2))
  }
}
