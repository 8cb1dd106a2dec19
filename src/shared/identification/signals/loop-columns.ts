import { runningLaw } from '../closed-loop/running-controller'
import type { Column } from '../reading/column'
import { spreadIndices } from '../reading/grid'
import { indicesWhere } from './samples'
import { countChanges, heldOverGaps, median, present, rangeOf } from './series'

/** How near a named setpoint, and one known from the data alone, its output usually is: a share of the output's range. */
const NEAR = { named: 0.25, unnamed: 0.06 }
const MOST_COLUMNS = 40

interface Known {
  input?: Column
  output?: Column
  setpoint?: Column
}

/**
 * The setpoint among `free` columns, and the output that follows it. Names mislead here, since a controller's input is the
 * plant's output, so the data decides: a setpoint is held for long, and the output stays near it.
 */
export function findLoop(free: Column[], { input, output, setpoint }: Known): Pick<Known, 'output' | 'setpoint'> {
  const columns = free.slice(0, MOST_COLUMNS).filter(({ role }) => role !== 'aside')
  const named = setpoint ? [setpoint] : columns.filter(({ role }) => role === 'setpoint')
  // A third signal must be left to be the input.
  const isSpare = columns.length + Number(input !== undefined) + Number(output !== undefined) >= 3
  const goals = named.length > 0 ? named : columns.filter((column) => isSpare && isHeld(column) && column.role !== 'input')
  const followers = (output ? [output] : columns).filter((column) => !goals.includes(column) && rangeOf(column.values) > 0)
  const pairs = goals
    .flatMap((goal) => followers.map((follower) => ({ goal, follower, gap: gapOf(goal, follower) })))
    // In manual, many systems let the setpoint copy the measurement.
    .filter(({ goal, gap }) => gap < NEAR[named.length > 0 ? 'named' : 'unnamed'] && (gap > 0 || isHeld(goal)))
    .filter(({ goal }) => named.length > 0 || isDriven(goal, followers, input))
    .sort((a, b) => a.gap - b.gap)
  const [best, next] = [pairs.at(0), pairs.at(1)]
  if (!best) return { setpoint: setpoint ?? (named.length === 1 && isHeld(named[0]) ? named[0] : undefined) }
  // An input in per cent may by chance lie near a setpoint.
  const isClear = !next || next.follower === best.follower || next.gap > 2 * best.gap
  const mayBeInput = best.follower.role === 'actuator' || (best.follower.role === 'input' && isHeld(best.follower, 10))
  return { setpoint: best.goal, output: isClear && !mayBeInput ? best.follower : undefined }
}

/** Of two signals whose names leave it open, the one that a PID law makes of the other: the plant's input. */
export function controllerOutputOf(pair: Column[]): Column | undefined {
  const isOpen = ({ role, name }: Column): boolean => role === undefined || /^(in|out)put\b/i.test(name)
  if (pair.length !== 2 || !pair.every((column) => isOpen(column) && !isHeld(column))) return undefined
  const rows = indicesWhere({ time: pair[0].values }, (i) => pair.every(({ values }) => !Number.isNaN(values[i])))
  const time = Float64Array.from(rows)
  const [first, second] = pair.map(({ values }) => time.map((row) => values[row]))
  const [forwards, backwards] = [
    { time, input: first, output: second },
    { time, input: second, output: first },
  ].map(runningLaw)
  const isLaw = (law: typeof forwards, other: typeof forwards): boolean =>
    law?.controller !== undefined && law.isExact && (!other?.controller || other.unexplained > 10 * law.unexplained)
  return isLaw(forwards, backwards) ? pair[0] : isLaw(backwards, forwards) ? pair[1] : undefined
}

function isHeld({ values }: Column, rowsPerChange = 5): boolean {
  return countChanges(values) < present(values).length / rowsPerChange
}

/** Whether, beside the follower, there is a signal that a controller could be moving. */
function isDriven(goal: Column, followers: Column[], input: Column | undefined): boolean {
  return goal.role !== 'actuator' && [...followers, ...(input ? [input] : [])].filter((column) => !isHeld(column, 10)).length >= 2
}

/** The usual distance between the two, as a share of the follower's range; each is held where it has no value. */
function gapOf(goal: Column, follower: Column): number {
  const held = heldOverGaps(goal.values)
  const gaps = Float64Array.from(spreadIndices(held.length, Math.min(held.length, 2000)), (i) =>
    Math.abs(follower.values[i] - held[i]),
  )
  return median(present(gaps)) / rangeOf(follower.values)
}
