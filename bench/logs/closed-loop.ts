// Seeded logs of PID loops. The plants are integrated in small steps here, by other means than the fits use.
import { Random } from '../../src/shared/numeric/random'

export interface SimulatedPlant {
  gain: number
  delay: number
  /** A negative lag is an unstable pole: 1/(|lag| s - 1). */
  lags: number[]
  integrates?: boolean
  zero?: number
  resonance?: { frequency: number; damping: number }
}

export interface LoopSetup {
  plant: SimulatedPlant
  controller: { K: number; Ti: number; Td?: number; b?: number; c?: number }
  interval: number
  rows: number
  /** The controller's steps for each row that is logged. */
  stepsPerRow?: number
  /** Where the plant rests before the first row, and what the controller's integrator then holds. */
  rest: { input: number; output: number }
  setpoint: (time: number) => number
  /** Called once for each of the controller's steps; in the input's unit. */
  load?: (time: number) => number
  noise?: number
  limits?: [number, number]
  logsBeforeLimit?: boolean
  /** The log keeps the input's last value until it is this far from it, as a historian does. */
  loggedBand?: number
  /** The valve stays put until the input is this far from it, and then jumps there. */
  stiction?: number
  /** The plant's gain is multiplied by this at the valve's position. */
  curve?: (input: number) => number
  seed?: number
}

export const SUBSTEPS = 20

/** Rows of time, setpoint, output and input. */
export function simulateLoop(setup: LoopSetup): number[][] {
  const { plant, controller, rest, rows, stepsPerRow = 1, noise = 0, limits = [-Infinity, Infinity], stiction = 0 } = setup
  const { K, Ti, Td = 0, b = 1, c = 0 } = controller
  const random = new Random(setup.seed ?? 1)
  const h = setup.interval / stepsPerRow
  const respond = plantStepper(plant, h / SUBSTEPS)
  const curve = setup.curve ?? ((input: number): number => input)
  const table: number[][] = []
  let [output, valve, integral, derivative] = [rest.output, rest.input, rest.input + K * (1 - b) * rest.output, 0]
  let last: number | undefined
  let logged = rest.input
  for (let step = 0; step < rows * stepsPerRow; step++) {
    const time = step * h
    const [goal, measured] = [setup.setpoint(time), output + noise * random.normal()]
    const seen = c * goal - measured
    derivative = ((Td / 10) * derivative + K * Td * (seen - (last ?? seen))) / (Td / 10 + h)
    last = seen
    const wanted = K * (b * goal - measured) + integral + derivative
    const input = Math.min(limits[1], Math.max(limits[0], wanted))
    if (input === wanted) integral += (K * h * (goal - measured)) / Ti
    const shown = setup.logsBeforeLimit ? wanted : input
    if (Math.abs(shown - logged) >= (setup.loggedBand ?? 0)) logged = shown
    if (step % stepsPerRow === 0) table.push([time, goal, measured, logged])
    if (Math.abs(input - valve) >= stiction) valve = input
    const drive = curve(valve) - curve(rest.input) + (setup.load?.(time) ?? 0)
    for (let i = 0; i < SUBSTEPS; i++) output = rest.output + respond(drive)
  }
  return table
}

/** By the trapezoidal rule, block after block. */
export function plantStepper(
  { gain, delay, lags, integrates, zero = 0, resonance }: SimulatedPlant,
  dt: number,
): (input: number) => number {
  const queue = new Float64Array(Math.round(delay / dt) + 1)
  const states = lags.map(() => 0)
  let [position, speed, total, cursor] = [0, 0, 0, 0]
  return (input) => {
    queue[cursor] = input
    cursor = (cursor + 1) % queue.length
    let [mean, end] = [queue[cursor], 0]
    if (integrates) [mean, end] = [total + (mean * dt) / 2, (total += mean * dt)]
    if (resonance) {
      const { frequency, damping } = resonance
      const push = frequency ** 2 * (mean - position - (speed * dt) / 2) - 2 * damping * frequency * speed
      const next = speed + (dt * push) / (1 + damping * frequency * dt + (frequency * dt) ** 2 / 4)
      const move = ((speed + next) * dt) / 2
      ;[mean, end, speed] = [position + move / 2, (position += move), next]
    }
    let slope = 0
    lags.forEach((lag, i) => {
      slope = (Math.sign(lag) * mean - states[i]) / (lag + dt / 2)
      ;[mean, end] = [states[i] + (slope * dt) / 2, (states[i] += slope * dt)]
    })
    return gain * (end + zero * slope)
  }
}

export function loopCsv(table: number[][], hasSetpoint = true): string {
  const lines = table.map(([time, ...rest]) =>
    [Number(time.toPrecision(12)), ...rest.slice(hasSetpoint ? 0 : 1).map((value) => value.toFixed(4))].join(),
  )
  return [hasSetpoint ? 'time_s,SP,PV,OP' : 'time_s,PV,OP', ...lines].join('\n')
}
