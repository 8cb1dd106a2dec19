import { FIGURE_KEYS, type FigureKey } from '../../../shared/control/figures'
import { OBJECTIVE_KEYS, objectiveTerms, type Design } from '../../../shared/design/design'
import { presetOf } from '../../../shared/plants/plant-spec'
import { definedEntries, numberText, ON, percentText, type FormReader, type FormValues } from '../../controls/form-values'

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

export function readGoal(reader: FormReader): Record<string, unknown> {
  const objective = reader.text('objective.kind')
  const limited = FIGURE_KEYS.filter((key) => reader.isOn(`limited.${key}`))
  const handling = reader.text('handling')
  return {
    objective:
      objective === WEIGHTED_SUM
        ? definedEntries(OBJECTIVE_KEYS.map((key) => [key, reader.optionalNumber(`objective.${key}`)]))
        : objective,
    constraints: definedEntries(limited.map((key) => [key, reader.number(`constraints.${key}`)])),
    band: reader.share('band'),
    stepSize: reader.number('stepSize'),
    handling,
    lambda: handling === 'penalty' ? reader.number('lambda') : undefined,
    gainTolerance: reader.share('gainTolerance'),
    digits: reader.optionalNumber('digits') ?? null,
  }
}
