import { figureText } from '../../shared/control/figure-text'
import { FIGURE_KEYS, FIGURES } from '../../shared/control/figures'
import { PARAMETER_KEYS, PARAMETERS } from '../../shared/control/pid'
import type { Assessment } from '../../shared/design/assess'
import { deploymentOf, inputUnitOf, type Design } from '../../shared/design/design'
import { formatLimit } from '../../shared/design/limits'
import { gradeOf, levelOf, verdictOf } from '../../shared/design/verdict'
import { scalingSentences } from '../../shared/export/typed-settings'
import { formatCount, formatNumber, formatShort } from '../../shared/format'
import type { Session } from '../../shared/sessions/session'
import { describeTarget, pasteLines } from '../../shared/targets/describe'
import { formatTable, printable } from './output'

function targetLines(design: Design, { settings }: Assessment): string[] {
  const deployment = deploymentOf(design)
  if (!deployment || !settings) return []
  return [
    `For ${describeTarget(deployment)}:`,
    ...pasteLines(deployment, settings).map((line) => `    ${line}`),
    ...scalingSentences(design, deployment).map(printable),
    '',
    'In the standard form:',
  ]
}

function verdictLines(design: Design, assessment: Assessment): string[] {
  const { headline, doubts } = gradeOf(design, assessment)
  return [
    `${headline}.`,
    ...doubts.flatMap(({ message, remedy }) => [`! ${message}`, ...(remedy ? [`  Remedy: ${remedy.label}.`] : [])]),
    ...assessment.notices.filter(({ kind }) => kind === 'remark').map(({ message }) => `- ${message}`),
  ].map(printable)
}

export function assessmentText(design: Design, assessment: Assessment): string {
  const { controller, figures, worstCase, limits } = assessment
  const inputUnit = inputUnitOf(design)
  const parameters = PARAMETER_KEYS.filter((key) => controller[key] !== undefined).map((key) =>
    `${key} = ${design.target ? formatShort(controller[key] ?? 0) : controller[key]} ${PARAMETERS[key].unit}`.trimEnd(),
  )
  const rows = FIGURE_KEYS.map((key) => {
    const check = limits.find((limit) => limit.key === key)
    const limit = check ? `${formatLimit(key, check.limit, inputUnit)}  ${check.met ? 'pass' : 'FAIL'}` : ''
    return [FIGURES[key].label, figureText(figures, key, inputUnit), figureText(worstCase, key, inputUnit), limit]
  })
  const crossovers = figures.crossovers.map(
    ({ frequency, marginDeg }) => `${formatNumber(frequency)} rad/s (${formatNumber(marginDeg)}°)`,
  )
  return [
    ...targetLines(design, assessment),
    parameters.join('   '),
    '',
    ...(figures.stable ? [formatTable(['Figure', 'Nominal', 'Worst case', 'Limit'], rows), ''] : []),
    `Gain crossovers: ${crossovers.join(', ') || 'none'}`,
    ...(Number.isFinite(figures.maxPoleReal) ? [`Largest real part of a pole: ${formatNumber(figures.maxPoleReal)} 1/s`] : []),
    '',
    ...verdictLines(design, assessment),
  ].join('\n')
}

export function sessionJson(session: Session): object {
  const { id, result, name, notes, starred, createdAt, status, seed, appVersion, design, error } = session
  const verdict = result && verdictOf(result)
  const level = result && levelOf(result)
  return { session: id, ...result, verdict, level, name, notes, starred, createdAt, status, seed, appVersion, design, error }
}

export function sessionText({ id, name, notes, starred, status, seed, design, result, error }: Session): string {
  const title = [
    `${printable(name)}${starred ? ' ★' : ''}`,
    ...(notes ? notes.split(/\r?\n/) : []).map((line) => `  | ${printable(line)}`),
  ].join('\n')
  if (result && status === 'manual') return `${title}\nSession ${id}, set by hand\n\n${assessmentText(design, result)}`
  const head = `${title}\nSession ${id}, ${status}; ${design.optimizer.name}, seed ${seed}`
  if (!result) return `${head}\n${error ? printable(error) : 'It has no result.'}`
  const effort = `${formatCount(result.evaluations)} evaluations in ${formatNumber(result.seconds, 2)} s, cost ${formatNumber(result.cost, 6)}`
  return `${head}; ${effort}\n\n${assessmentText(design, result)}`
}
