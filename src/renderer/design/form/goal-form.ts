import { FIGURE_KEYS, FIGURES, type FigureKey } from '../../../shared/control/figures'
import { OBJECTIVE_KEYS, objectiveTerms, type Design } from '../../../shared/design/design'
import { parseTypedNumber, typedUnit } from '../../../shared/format'
import { presetOf } from '../../../shared/plants/plant-spec'
import { definedEntries, numberText, ON, percentText, type FormReader, type FormValues } from '../../controls/form-values'
import { signalUnits } from './plant-context-form'

export const WEIGHTED_SUM = 'sum'
/** A limit's row is hidden, shown but off, or on. */
export const LIMIT_OFF = 'off'

const ALWAYS_LISTED: readonly FigureKey[] = ['uMax', 'phaseMarginDeg']
const USUAL_LIMITS: Partial<Record<FigureKey, number>> = {
  phaseMarginDeg: 45,
  gainMarginUp: 2,
  gainMarginDown: 0.5,
  ms: 1.6,
  mt: 1.5,
  overshootPercent: 10,
  undershootPercent: 5,
}

export function writeGoal(design: Design): FormValues {
  const limits = FIGURE_KEYS.flatMap((key): [string, string][] => [
    [`limited.${key}`, design.constraints[key] === undefined ? (ALWAYS_LISTED.includes(key) ? LIMIT_OFF : '') : ON],
    [
      `constraints.${key}`,
      numberText(design.constraints[key] ?? (key === 'uMax' ? presetOf(design.plant)?.inputLimit : USUAL_LIMITS[key])),
    ],
  ])
  return {
    'objective.kind': typeof design.objective === 'string' ? design.objective : WEIGHTED_SUM,
    ...Object.fromEntries(OBJECTIVE_KEYS.map((key) => [`objective.${key}`, ''])),
    ...Object.fromEntries(objectiveTerms(design).map(({ key, value }) => [`objective.${key}`, numberText(value)])),
    ...Object.fromEntries(limits),
    band: percentText(design.band),
    stepSize: numberText(design.stepSize),
    handling: design.handling,
    lambda: numberText(design.lambda),
    gainTolerance: percentText(design.gainTolerance),
    digits: numberText(design.digits),
  }
}

function readLimit(reader: FormReader, key: FigureKey): number | undefined {
  const field = `constraints.${key}`
  const { unit } = FIGURES[key]
  const limit = reader.quantity(field, unit === 'input' ? signalUnits(reader.values).input : unit)
  // A margin of 6 dB downwards is meant whether or not its sign is typed.
  const isInverted = key === 'gainMarginDown' && /dB/i.test(typedUnit(reader.text(field)) ?? '')
  return limit !== undefined && isInverted && limit > 1 ? 1 / limit : limit
}

/** With strict limits λ is hidden, so it is kept only if it is valid. */
function readLambda(reader: FormReader): number | undefined {
  if (reader.text('handling') === 'penalty') return reader.number('lambda')
  const lambda = parseTypedNumber(reader.text('lambda'))
  return typeof lambda === 'number' && lambda > 0 && lambda <= 1e9 ? lambda : undefined
}

export function readGoal(reader: FormReader): Record<string, unknown> {
  const objective = reader.text('objective.kind')
  const limited = FIGURE_KEYS.filter((key) => reader.isOn(`limited.${key}`))
  return {
    objective:
      objective === WEIGHTED_SUM
        ? definedEntries(OBJECTIVE_KEYS.map((key) => [key, reader.optionalNumber(`objective.${key}`)]))
        : objective,
    constraints: definedEntries(limited.map((key) => [key, readLimit(reader, key)])),
    band: reader.share('band'),
    stepSize: reader.quantity('stepSize', signalUnits(reader.values).output),
    handling: reader.text('handling'),
    lambda: readLambda(reader),
    gainTolerance: reader.share('gainTolerance'),
    digits: reader.optionalNumber('digits') ?? null,
  }
}
