import type { Figures } from '../control/figures'
import type { Controller } from '../control/pid'
import { assess, type Assessment } from '../design/assess'
import { deploymentOf, type Design } from '../design/design'
import { formatSeconds, formatShort } from '../format'
import { InputError } from '../input-error'
import type { Deployment } from '../targets/deployment'
import { describeTarget } from '../targets/describe'
import type { TargetSpec } from '../targets/target-spec'
import type { ExportInput, ExportSettings, ExportSubject } from './export-input'
import { isOwnCode, ownCodeTarget } from './own-code'
import { FORMATS, type FormatName } from './registry'
import { contradiction, departuresOf, retargeted } from './retarget'
import { adviceOnLimits, suggestSampleTime } from './sample-time'
import { checkSampled, sampledRejection, targetCheck, type SampledCheck } from './sampled-check'
import { checkSettings, DEFAULT_METHOD } from './settings'

export interface ExportedFile {
  fileName: string
  content: string
  warnings: string[]
  /** The nominal figures as tuned: the continuous loop's, unless the design has a target. */
  continuous: Figures
  sampled?: SampledCheck
  suggestedSampleTime?: number
  /** Whether it was written only because it was forced. */
  forced: boolean
  /** Where a continuous design fails once sampled: the target to tune it for. */
  retune?: TargetSpec
}

type Prepared = ExportInput & Pick<ExportedFile, 'retune'> & { refusal?: string }

/** These bear on the search for a design, not on its use. */
const SEARCH_NOTICES = ['edge', 'objective']

/** An export that is refused unless forced. */
export class UnstableExport extends InputError {
  constructor(
    message: string,
    readonly retune?: TargetSpec,
  ) {
    super([{ path: 'force', message }])
  }
}

/** Throws an `InputError` for bad settings, and for an unstable sampled loop unless forced. */
export async function exportDesign(
  subject: ExportSubject,
  format: FormatName,
  given: ExportSettings = {},
): Promise<ExportedFile> {
  const settings = checkSettings(given)
  const deployment = deploymentOf(subject.design)
  const { refusal, retune, ...input } = deployment
    ? forTarget(subject, deployment, format, settings)
    : forContinuous(subject, format, settings)
  if (refusal && !settings.force) throw new UnstableExport(refusal, retune)
  const { write } = await FORMATS[format].load()
  return {
    fileName: FORMATS[format].fileName(subject.name, deployment?.target),
    content: write(input),
    warnings: input.warnings,
    continuous: input.tuned,
    sampled: input.sampled,
    suggestedSampleTime: input.suggestedSampleTime,
    forced: refusal !== undefined,
    retune,
  }
}

function assessForUse(design: Design, controller: Controller): Assessment {
  const assessment = assess(design, controller)
  return { ...assessment, notices: assessment.notices.filter(({ kind }) => !SEARCH_NOTICES.includes(kind)) }
}

function warningsOf({ notices }: Assessment): string[] {
  return notices.map(({ message }) => message)
}

function forTarget(original: ExportSubject, deployment: Deployment, format: FormatName, settings: ExportSettings): Prepared {
  const { title } = deployment.target
  if (format === 'c' && !isOwnCode(deployment))
    throw InputError.at(
      'format',
      `c is Gainsmith's own control law, and this design was tuned for that of ${title}. The format "settings" has what to paste there. For C code, tune with the target "generic".`,
    )
  const departures = departuresOf(deployment, deployment.settingsOf(original.controller), settings)
  const rejudged = departures.length > 0
  const judgesAgain = format === 'c' || format === 'sampled'
  if (rejudged && !judgesAgain) throw new InputError(departures.map(contradiction))

  const asTuned = assessForUse(original.design, original.controller)
  const subject = rejudged ? retargeted(original, settings) : original
  const assessment = rejudged ? assessForUse(subject.design, subject.controller) : asTuned
  const running = deploymentOf(subject.design)!
  const rejection = running.rejection(running.settingsOf(subject.controller))
  // A law that would not run cannot be written out as code, even by force.
  if (rejection && ['c', 'matlab', 'python'].includes(format)) throw InputError.at('', rejection)
  const changed = `The design was tuned with ${departures.map(({ tuned }) => tuned).join(' and ')}. It is judged again here, with the same gains.`
  const unusable = !assessment.figures.stable && (format === 'c' || format === 'settings')
  return {
    ...subject,
    settings,
    assessment,
    tuned: asTuned.figures,
    sampled: judgesAgain ? targetCheck(running, assessment, format === 'sampled', rejudged) : undefined,
    warnings: [...(rejudged ? [changed] : []), ...warningsOf(assessment)],
    refusal: unusable ? (rejection?.replace(/\.$/, '') ?? `with ${describeTarget(running)}, the loop is unstable`) : undefined,
  }
}

function forContinuous(subject: ExportSubject, format: FormatName, settings: ExportSettings): Prepared {
  const { method = DEFAULT_METHOD } = settings
  const { design, controller } = subject
  const { label, sampleTime: use } = FORMATS[format]
  const suggest = (): number | undefined => suggestSampleTime(design, controller, method)
  const advice = (suggested = suggest()): string => (suggested === undefined ? '' : `; ${suggested} s would suit this loop`)
  const suggestedSampleTime = use === 'studied' ? suggest() : undefined
  const sampleTime = settings.sampleTime ?? suggestedSampleTime
  if (sampleTime === undefined && use === 'required') throw InputError.at('sampleTime', `is required for ${label}${advice()}`)
  if (sampleTime === undefined && use === 'studied')
    throw InputError.at('sampleTime', 'is required: none was found at which the loop is stable')
  const sampling = sampleTime === undefined ? undefined : { sampleTime, method }
  const rejection = sampling && sampledRejection(design, controller, sampling)
  if (rejection) throw InputError.at('sampleTime', `is too long. ${rejection}`)

  const assessment = assessForUse(design, controller)
  const warnings = warningsOf(assessment)
  const common = { ...subject, settings, assessment, tuned: assessment.figures, suggestedSampleTime }
  if (!sampling) return { ...common, warnings: [...warnings, ...saturationWarnings(subject, settings, assessment.figures)] }

  const sampled = checkSampled(design, assessment, sampling)
  const { stable } = sampled.figures
  const fails = (assessment.feasible && !sampled.feasible) || (assessment.figures.stable && !stable)
  const instability = (): string =>
    `sampled every ${formatSeconds(sampling.sampleTime, formatShort)}, the loop is unstable${assessment.figures.stable ? advice() : ', as is the continuous one'}`
  return {
    ...common,
    sampled,
    warnings: [
      ...warnings.map((message) => `Without sampling: ${message}`),
      ...sampled.warnings,
      ...(fails && stable ? [adviceOnLimits(design, controller, sampling)] : []),
      ...saturationWarnings(subject, settings, sampled.figures),
    ],
    retune: fails ? ownCodeTarget(sampling, settings) : undefined,
    refusal: !stable && use !== 'studied' ? instability() : undefined,
  }
}

function saturationWarnings({ design }: ExportSubject, settings: ExportSettings, { uMax }: Figures): string[] {
  const { outputMin = -Infinity, outputMax = Infinity } = settings
  // Without an operating point, limits on both sides of 0 are taken to lie around it; otherwise it may be anywhere between them.
  const rest = design.operatingPoint?.input ?? (outputMin < 0 && outputMax > 0 ? 0 : undefined)
  const room = rest === undefined ? outputMax - outputMin : Math.min(outputMax - rest, rest - outputMin)
  if (!(uMax > room)) return []
  return [
    `The step moves the output by up to ${formatShort(uMax, 4)} from its operating point, so it may reach an output limit. The figures hold only while it does not.`,
  ]
}
