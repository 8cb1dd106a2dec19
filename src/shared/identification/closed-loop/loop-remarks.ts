import { createLoop } from '../../control/create-loop'
import { pidLaw, type Controller } from '../../control/pid'
import { formatShort } from '../../format'
import { POOR_FIT_PERCENT, seconds, UNSURE_GAIN } from '../fitting/doubts'
import { doubtOf } from '../fitting/intervals'
import { isIntegrating, isUnstable, rounded, slownessOf, type Model } from '../fitting/models'
import type { ScaledLog } from '../fitting/scaled-log'
import type { Remarks } from '../options'
import type { InputLimits } from './input-limits'
import type { LoopFits } from './loop-fits'
import type { Oscillation } from './oscillation'
import type { RunningLaw } from './running-controller'

/** Says what the fit takes the input to have been before the log, and returns it; null if the plant was not at rest. */
export function remarkOnStart(
  log: ScaledLog,
  { ranked: [best], assumed }: LoopFits,
  model: Model,
  isStated: boolean,
  remarks: Remarks,
): number | null {
  const { search, startsLate } = log.condensed
  if (best.start.kind === 'free' || startsLate || isUnstable(model.kind)) return null
  const level = assumed?.input ?? rounded(log.test.initialInput + log.inputSize * search.earlierLevel(best))
  if (isStated) return level
  if (assumed?.without && doubtOf(model, 'gain') > UNSURE_GAIN)
    remarks.warnings.push(
      `The input is taken to have been ${formatShort(level, 4)} before the first row. The log hardly shows that, and the gain depends on it; give the earlier input with --initial-input.`,
    )
  else if (best.start.kind === 'stepped' && doubtOf(model, 'gain') > UNSURE_GAIN)
    remarks.warnings.push('The input before the first row had to be fitted too; if you know it, give it with --initial-input.')
  else remarks.notes.push(`The plant is found to start at rest, with its input at ${formatShort(level, 4)}.`)
  return level
}

export function closedLoopNote(law: RunningLaw | undefined, isOnOff: boolean): string {
  const controller = law?.controller
  const gains = Object.entries(controller ?? {}).map(
    ([name, value]: [string, number]) => `${name} = ${formatShort(value)}${name.startsWith('T') ? ' s' : ''}`,
  )
  const running = controller
    ? `The controller that was running is ${law.isExact ? 'about' : 'roughly'} ${gains.join(', ')}.`
    : isOnOff
      ? 'The input was switched on and off.'
      : 'No PID law explains the input closely.'
  return `The log was taken in closed loop, so the plant is fitted together with its noise and drift. ${running}`
}

export function limitsWarning({ min, max }: InputLimits): string {
  const sides = [min !== undefined && `below ${formatShort(min)}`, max !== undefined && `above ${formatShort(max)}`]
  return `The plant does not answer an input ${sides.filter(Boolean).join(' or ')}: the controller's output seems to be logged before its limit, and is fitted as limited there.`
}

export function valveWarning(band: number, oscillation: Oscillation | undefined): string {
  const cycle = oscillation ? `The loop keeps up an oscillation with a period of ${seconds(oscillation.period)}. ` : ''
  return `${cycle}The plant answers only once the input has moved by about ${formatShort(band, 2)}: that looks like a sticking valve or backlash, which no tuning cures. The model is that of the plant behind such a valve, and may be off; check the valve with small steps in manual.`
}

export function closedLoopDoubts(model: Model, hiddenDelay: number): string[] {
  const doubts: string[] = []
  if (hiddenDelay > 0.25 * model.parameters.delay && hiddenDelay > 0.02 * slownessOf(model.parameters))
    doubts.push(
      `The controller seems to run faster than the log, so the dead time may be up to ${seconds(hiddenDelay)} longer; log faster.`,
    )
  if (model.fitPercent < POOR_FIT_PERCENT)
    doubts.push(
      `The model alone explains ${Math.max(0, model.fitPercent).toFixed(0)} % of the output. The rest is taken as noise and a drifting load, which the fit allows for; larger setpoint steps would make it surer.`,
    )
  if (isIntegrating(model.kind))
    doubts.push('The best model is integrating. If the plant does settle in the end, the loop was too quick to show its gain.')
  if (isUnstable(model.kind)) doubts.push('The best model is unstable: do not put this loop in manual to test it.')
  return doubts
}

export function unheldDoubt({ plant }: Model, controller: Controller): string[] {
  if (createLoop(plant, { band: 0.05, stepSize: 1 }).close(pidLaw(controller))) return []
  return [
    'The controller that was running would not hold this model steady, so one of the two is wrong. Do not tune on it without another test.',
  ]
}
