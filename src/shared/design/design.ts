import { z } from 'zod'
import { CONTROLLER_FORMS, type ControllerForm } from '../control/controller-form'
import { comparable, FIGURE_KEYS, FIGURES, mapFigures, type FigureKey } from '../control/figures'
import { NOTCH_KEYS, PARAMETERS, type Controller, type ParameterKey } from '../control/pid'
import { type Issue, InputError, isRecord } from '../input-error'
import { checked, chosenBy, knownKeys, parseInput } from '../schema'
import { optimizerSpecSchema, type OptimizerSpec } from '../optimizers/spec'
import { evidenceSchema, type Evidence } from '../plants/evidence'
import { operatingPointSchema, unitsSchema, type OperatingPoint, type Units } from '../plants/operating-point'
import { withStandardGains } from '../plants/parallel-gains'
import { plantSpecSchema, presetOf, type PlantSpec } from '../plants/plant-spec'
import type { Range, Ranges } from '../plants/presets'
import { uncertaintyIssues, uncertaintySchema, type Uncertainty } from '../plants/uncertainty'
import { Deployment } from '../targets/deployment'
import { targetSpecSchema, type TargetSpec } from '../targets/target-spec'
import { targetIssues } from './target-issues'

export type FigureValues = Partial<Record<FigureKey, number>>

export interface DesignOptimizer extends OptimizerSpec {
  /** Controllers to put into the initial population; `baseline` is the design's own `controller`. */
  preliminary?: 'baseline' | Partial<Controller>[]
}

/** A validated design with its defaults filled in. It is itself a valid design file. */
export interface Design {
  name?: string
  plant: PlantSpec
  /** Other operating points, or rival fits. The objective and the limits count at the worst of all. */
  alternatives?: PlantSpec[]
  uncertainty?: Uncertainty
  units?: Units
  operatingPoint?: OperatingPoint
  evidence?: Evidence
  /** The controller that will run. Without one, it is the continuous standard form. */
  target?: TargetSpec
  /** Which of Ti and Td the tuned controller has. */
  form?: ControllerForm
  controller?: Partial<Controller>
  ranges?: Ranges
  /** One figure, or a weight for each term of a sum. */
  objective: FigureKey | FigureValues
  band: number
  stepSize: number
  constraints: FigureValues
  handling: 'strict' | 'penalty'
  lambda: number
  gainTolerance: number
  digits: number | null
  optimizer: DesignOptimizer
}

export const MAX_NAME_LENGTH = 200
export const MAX_ALTERNATIVES = 12
export const OBJECTIVE_KEYS: readonly FigureKey[] = FIGURE_KEYS.filter(
  (key) => FIGURES[key].better === 'lower' && key !== 'gainMarginDown',
)

// Far beyond any real loop, and small enough that no product of parameters overflows.
const SMALLEST = 1e-18
const LARGEST = 1e18

const magnitude = z
  .number()
  .refine(
    (value) => value === 0 || (Math.abs(value) >= SMALLEST && Math.abs(value) <= LARGEST),
    `must lie between ${SMALLEST} and 1e18 in magnitude`,
  )
const nonZero = magnitude.refine((value) => value !== 0, 'must not be 0')
const weight = z.number().min(-100).max(100)

const PARAMETER_SCHEMAS: Record<ParameterKey, z.ZodType<number>> = {
  K: nonZero,
  Ti: magnitude.gt(0, 'must be above 0; leave it out for no integral action'),
  Td: magnitude.min(0),
  Tf: magnitude.min(0),
  N: magnitude.gt(0),
  b: weight,
  c: weight,
  notchFrequency: magnitude.gt(0, 'must be above 0; leave it out for no notch'),
  notchWidth: z.number().min(1e-6).max(1000),
  notchDepth: z.number().min(0).max(1, 'must be at most 1: it is the gain at the centre, not decibels'),
}

function byParameter<Value>(schemaOf: (key: ParameterKey) => z.ZodType<Value>): z.ZodType<Partial<Record<ParameterKey, Value>>> {
  return knownKeys(Object.fromEntries(Object.keys(PARAMETERS).map((key) => [key, schemaOf(key as ParameterKey).optional()])))
}

function rangeFault(key: ParameterKey, [low, high]: Range): string | undefined {
  if (low > high) return `the range is reversed: ${low} is above ${high}`
  if (PARAMETERS[key].scale === 'linear') return undefined
  if (low <= 0 && high >= 0)
    return `the range ${low < 0 && high > 0 ? 'crosses' : 'touches'} zero, but ${key} is searched on a log scale`
  return low < 0 && key !== 'K' ? `${key} must be positive` : undefined
}

export function rangeSchema(key: ParameterKey): z.ZodType<Range> {
  const end =
    PARAMETERS[key].scale === 'linear' || key === 'notchWidth' || key === 'notchDepth' ? PARAMETER_SCHEMAS[key] : magnitude
  return z.tuple([end, end], 'must be a list of two numbers, [low, high]').superRefine((range, context) => {
    const message = rangeFault(key, range)
    if (message) context.addIssue({ code: 'custom', message })
  })
}

function limitSchema(key: FigureKey): z.ZodType<number> {
  if (key === 'phaseMarginDeg') return z.number().min(0).max(180)
  if (key === 'gainMarginUp') return z.number().min(1, 'must be at least 1: it is a ratio, not decibels')
  if (key === 'gainMarginDown') return z.number().min(0).max(1, 'must be at most 1: it is the ratio to which the gain may fall')
  return FIGURES[key].unit === '%' ? z.number().min(0) : z.number().gt(0)
}

const partialControllerSchema: z.ZodType<Partial<Controller>> = byParameter((key) => PARAMETER_SCHEMAS[key])
export const controllerSchema: z.ZodType<Controller> = partialControllerSchema.refine(
  (controller): controller is Controller => controller.K !== undefined,
  { path: ['K'], error: 'is required' },
) as z.ZodType<Controller>

const weightedSum = knownKeys(
  Object.fromEntries(OBJECTIVE_KEYS.map((key) => [key, z.number().gt(0).max(LARGEST).optional()])),
).refine((weights) => Object.values(weights).some((value) => value !== undefined), 'a weighted sum needs at least one figure')

const preliminarySchema = chosenBy<DesignOptimizer['preliminary']>((value) =>
  typeof value === 'string' ? z.literal('baseline') : z.array(partialControllerSchema).max(1000),
)

export const designSchema: z.ZodType<Design> = knownKeys({
  name: z.string().max(MAX_NAME_LENGTH).optional(),
  plant: plantSpecSchema,
  alternatives: z.array(plantSpecSchema).max(MAX_ALTERNATIVES, `may hold at most ${MAX_ALTERNATIVES} plants`).optional(),
  uncertainty: uncertaintySchema.optional(),
  units: unitsSchema.optional(),
  operatingPoint: operatingPointSchema.optional(),
  evidence: evidenceSchema.optional(),
  target: targetSpecSchema.optional(),
  form: z.preprocess((form) => (typeof form === 'string' ? form.toUpperCase() : form), z.enum(CONTROLLER_FORMS)).optional(),
  controller: z.unknown().transform(checked(withStandardGains)).pipe(partialControllerSchema).optional(),
  ranges: byParameter<Range | null>((key) => (key === 'K' ? rangeSchema(key) : rangeSchema(key).nullable())).optional(),
  objective: chosenBy<Design['objective']>((value) => (isRecord(value) ? weightedSum : z.enum(OBJECTIVE_KEYS))).default(
    'settlingTime',
  ),
  band: z.number().gt(0).min(1e-6).lt(1, 'must be below 1: 0.05 means 5 %').default(0.05),
  stepSize: nonZero.default(1),
  constraints: knownKeys(mapFigures((key) => limitSchema(key).optional())).default({}),
  handling: z.enum(['strict', 'penalty']).default('strict'),
  lambda: z.number().gt(0).max(1e9).default(100),
  gainTolerance: z.number().min(0).lt(1, 'must be below 1: 0.02 means 2 %').default(0.02),
  digits: z.number().int().min(1).max(15).nullable().default(4),
  optimizer: optimizerSpecSchema<DesignOptimizer>({ preliminary: preliminarySchema.optional() }).prefault({}),
})

/** The unit of the plant's input: the design's own, else the preset's. */
export function inputUnitOf({ plant, units }: Pick<Design, 'plant' | 'units'>): string {
  return units?.input ?? presetOf(plant)?.inputUnit ?? ''
}

export function parseDesign(input: unknown): Design {
  if (!isRecord(input)) throw InputError.at('', 'a design must be one JSON object, such as {"plant": "maglev"}')
  const design = parseInput(designSchema, input)
  const deployment = deploymentOf(design)
  const issues = [
    ...uncertaintyIssues(design.plant, design.uncertainty),
    ...(deployment ? targetIssues(deployment, design) : []),
    ...notchIssues(design),
  ]
  if (issues.length > 0) throw new InputError(issues)
  return design
}

function notchIssues(design: Design): Issue[] {
  const given = givenController(design)
  const has = (key: ParameterKey): boolean => given[key] !== undefined || Boolean(design.ranges?.[key])
  const stray = has('notchFrequency') ? undefined : NOTCH_KEYS.find(has)
  return stray
    ? [{ path: `${given[stray] === undefined ? 'ranges' : 'controller'}.${stray}`, message: 'needs a notchFrequency' }]
    : []
}

type Deployed = Pick<Design, 'target' | 'operatingPoint'>

const deployments = new WeakMap<TargetSpec, { at?: OperatingPoint; deployment: Deployment }>()

/** The design's target, connected to its plant. */
export function deploymentOf({ target, operatingPoint }: Deployed): Deployment | undefined {
  if (!target) return undefined
  const known = deployments.get(target)
  if (known && known.at === operatingPoint) return known.deployment
  const deployment = new Deployment(target, operatingPoint)
  deployments.set(target, { at: operatingPoint, deployment })
  return deployment
}

/** Every parameter that the design gives a value, under `controller` or as its target's settings. */
export function givenController(design: Deployed & Pick<Design, 'controller'>): Partial<Controller> {
  const deployment = deploymentOf(design)
  if (!deployment) return design.controller ?? {}
  const own = Object.entries(design.controller ?? {}).filter(([key]) =>
    deployment.target.parameters.some((known) => known === key),
  )
  return deployment.present ?? { ...deployment.fixed, ...Object.fromEntries(own) }
}

/** The present gains, if the design gives enough of them to be judged. */
export function baselineOf(design: Design): Controller | undefined {
  const given = givenController(design)
  return given.K === undefined ? undefined : { ...given, K: given.K }
}

export function missingGains({ target, controller }: Design, purpose: string): InputError {
  if (target) return InputError.at('target.settings', `must hold the gains to ${purpose} a design, unless "controller" does`)
  return InputError.at(controller ? 'controller.K' : 'controller', `is required to ${purpose} a design`)
}

export interface FigureTerm {
  key: FigureKey
  value: number
}

export function figureTerms(values: FigureValues): FigureTerm[] {
  return FIGURE_KEYS.flatMap((key) => (values[key] === undefined ? [] : [{ key, value: values[key] }]))
}

/** Each figure of the objective, with its weight. */
export function objectiveTerms({ objective }: Pick<Design, 'objective'>): FigureTerm[] {
  return typeof objective === 'string' ? [{ key: objective, value: 1 }] : figureTerms(objective)
}

export function objectiveOf(design: Design, figures: Record<FigureKey, number>): number {
  return objectiveTerms(design).reduce((sum, { key, value }) => sum + value * comparable(key, figures[key]), 0)
}
