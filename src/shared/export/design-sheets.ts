import type { Controller } from '../control/pid'
import { PERCENT_SPANS, type Spans } from '../control/pid-forms'
import { deploymentOf, type Design } from '../design/design'
import { roundToDigits } from '../numeric/rounding'
import { nearestContinuous } from '../sessions/gains'
import type { Deployment } from '../targets/deployment'
import { describeTarget, tunedSettings } from '../targets/describe'
import { FROM_DOCUMENTS } from '../targets/registry'
import { withDefaults } from '../targets/target-spec'
import { formSheets, row, withDigits, type FormSheet } from './form-sheets'
import { isOwnCode } from './own-code'
import { scalingSentences, targetUnits, typedOf, unitOfSetting, type Typed } from './typed-settings'

/** A derived number gets this many digits more than the tuned ones, so that typing it changes no figure. */
const GUARD_DIGITS = 2
const LEAST_DIGITS = 6

function targetSheet(design: Design, { deployment, settings }: Typed): FormSheet {
  const { target, wiring } = deployment

  const options = Object.keys(settings).filter((key) => target.settings[key].role === 'option' && settings[key] !== null)
  const keys = [...tunedSettings(deployment, settings).map(({ key }) => key), ...options]
  const { output } = targetUnits(design, deployment)
  return {
    key: 'settings',
    title: describeTarget(deployment),
    formulas: [],
    values: [
      ...keys.map((key) => {
        const value = settings[key]
        const shown = typeof value === 'number' ? value : String(value)
        return row(key, target.settings[key].help, shown, unitOfSetting(design, deployment, key))
      }),
      row('sampleTime', 'Sample time', wiring.sampleTime, 's'),
      ...(wiring.low > -Infinity ? [row('outputMin', 'The least output', wiring.low, output)] : []),
      ...(wiring.high < Infinity ? [row('outputMax', 'The greatest output', wiring.high, output)] : []),
    ],
    note: [
      'These are the numbers to type, and the figures belong to them.',
      ...scalingSentences(design, deployment),
      ...(target.verified ? [] : [`${FROM_DOCUMENTS}.`]),
    ].join(' '),
  }
}

/** What keeps a continuous form from being typed into the target as it stands. */
function caveat(deployment: Deployment): string {
  const { target, wiring } = deployment
  const units = wiring.outputScale === wiring.measurementScale ? '' : ", in the plant's units"
  return isOwnCode(deployment)
    ? `This is the law before it is sampled and limited${units}.`
    : `This is the continuous controller nearest to that of ${target.title}${units}, with its real setpoint weights and derivative filter but none of its other options. Do not type these numbers there.`
}

function directionWords({ deployment, settings }: Typed): string[] {
  return tunedSettings(deployment, settings)
    .filter(({ value }) => typeof value !== 'number')
    .map(
      ({ key, value, spec }) =>
        `${deployment.target.title} has other words for the action, and needs ${key} ${value}. ${spec.help}.`,
    )
}

/** 100 % of the output is the target's whole range, if it has one. */
export function usualSpans(design: Design): Spans {
  const deployment = deploymentOf(design)
  if (!deployment) return PERCENT_SPANS
  const { target, spec, wiring } = deployment
  const settings = withDefaults(target, spec.settings)
  const span = target.output.span?.(settings)
  const whole = span ? span[1] - span[0] : (target.output.fullScale ?? wiring.high - wiring.low)
  const range = whole / Math.abs(wiring.outputScale)
  const measured = target.measurementSpan?.(settings)
  return {
    measurement: measured ? roundToDigits(measured / Math.abs(wiring.measurementScale), 10) : PERCENT_SPANS.measurement,
    output: range < Infinity ? roundToDigits(range, 10) : PERCENT_SPANS.output,
  }
}

/** The target's own numbers, if the design has a target, and then the continuous forms. */
export function designSheets(design: Design, controller: Controller, given: Partial<Spans> = {}): FormSheet[] {
  const usual = usualSpans(design)
  const spans = { measurement: given.measurement ?? usual.measurement, output: given.output ?? usual.output }
  const digits = Math.min(14, Math.max(LEAST_DIGITS, (design.digits ?? 0) + GUARD_DIGITS))
  const typed = typedOf({ design, controller })
  if (!typed) return formSheets(controller, spans, digits)
  const others = formSheets(nearestContinuous(typed.deployment, typed.settings), spans, digits).map((sheet) => ({
    ...withDigits(sheet, digits),
    note: [
      sheet.note,
      ...(sheet.key === 'standard' ? [caveat(typed.deployment)] : []),
      ...(sheet.key.startsWith('band') ? directionWords(typed) : []),
    ].join(' '),
  }))
  return [targetSheet(design, typed), ...others]
}
