import type { Command } from 'commander'
import { formatCount } from '../../../shared/format'
import { STUDY_PRESETS } from '../../../shared/study/presets'
import { checkOfSettings } from '../../../shared/study/settings-search'
import type { StudySpec } from '../../../shared/study/spec'
import { plannedRuns, progressOf, timeLeftText, type Study, type StudyUpdate } from '../../../shared/study/study'
import { studyCsv, type CsvTable } from '../../../shared/study/study-csv'
import { writeUserFile } from '../../user-files'
import type { Workbench } from '../../workbench/workbench'
import { formatTable, printable, printResult, wantsJson } from '../output'
import { clearProgress, showProgress } from '../progress-bar'
import { onInterrupt, withWorkbench } from '../with-workbench'
import { findSettings } from './settings-search'
import { searchSpecOf, studySpecOf, type StudyOptions } from './study-options'
import { settingsText, studyJson, studyText } from './study-report'

export interface CsvOptions {
  csv?: string
  table: CsvTable
}

async function report(
  study: Study,
  { csv, table }: CsvOptions,
  command: Command,
  tuning?: { json: object; text: string },
): Promise<void> {
  const json = wantsJson(command) ? { ...studyJson(study), ...(tuning && { tuning: tuning.json }) } : null
  printResult(command, json, () => (tuning ? `${tuning.text}\n\n` : '') + studyText(study))
  if (csv === undefined) return
  await writeUserFile(csv, studyCsv(study, table), '--csv')
}

async function runToEnd(
  workbench: Workbench,
  spec: StudySpec,
  { cecData, threads }: StudyOptions,
  showsProgress: boolean,
): Promise<{ study: Study; saveError?: string }> {
  const updates: StudyUpdate[] = []
  let wake: (() => void) | undefined
  workbench.subscribe((event) => {
    if (event.type !== 'studies.update') return
    updates.push(event.payload)
    wake?.()
  })
  // The threads load while the database opens. A study's time includes neither.
  await Promise.all([workbench.startThreads(threads ?? Infinity), workbench.call('storage.notices', null)])
  let study: Study = { ...(await workbench.call('studies.start', { study: spec, cecData, threads })), runs: [] }
  let saveError: string | undefined
  const forgetInterrupt = onInterrupt(() => void workbench.call('studies.stop', { id: study.id }))
  while (study.status === 'running') {
    if (updates.length === 0) await new Promise<void>((resolve) => (wake = resolve))
    const heard = updates.splice(0)
    for (const { runs, saveError: cause, ...state } of heard) {
      study = { ...study, ...state }
      study.runs.push(...runs)
      saveError = cause
    }
    if (!showsProgress || heard.every(({ runs }) => runs.length > 0)) continue
    const { share, secondsLeft } = progressOf(study)
    showProgress(
      share,
      `${formatCount(study.runs.length)} of ${formatCount(plannedRuns(study))} runs, ${timeLeftText(secondsLeft)}`,
    )
  }
  forgetInterrupt()
  if (showsProgress) clearProgress()
  return { study, saveError }
}

export async function runStudy(options: StudyOptions & CsvOptions, command: Command): Promise<void> {
  const spec = await studySpecOf(options)
  const search = searchSpecOf(options, spec)
  const showsProgress = !wantsJson(command)
  const { study, saveError, found } = await withWorkbench(async (workbench) => {
    const tuned = search && (await findSettings(workbench, search, options.cecData, showsProgress))
    const toRun = search && tuned ? checkOfSettings(search, tuned) : spec
    return { ...(await runToEnd(workbench, toRun, options, showsProgress)), found: tuned }
  })
  const tuning = search &&
    found && { json: { ...found, tuner: search.tuner, trialRuns: search.trialRuns }, text: settingsText(search, found) }
  await report(study, options, command, tuning)
  if (study.error !== undefined) throw new Error(`the study failed: ${study.error}`)
  if (saveError) throw new Error(`the results above could not be saved: ${saveError}`)
}

export async function showStudy(id: string, options: CsvOptions, command: Command): Promise<void> {
  await report(await withWorkbench((workbench) => workbench.call('studies.get', { id })), options, command)
}

export async function deleteStudy(id: string, command: Command): Promise<void> {
  const deleted = await withWorkbench((workbench) => workbench.call('studies.delete', { id }))
  printResult(command, { deleted: deleted.id }, () => `Deleted ${deleted.id}, ${printable(deleted.name)}.`)
}

export async function listStudies(command: Command): Promise<void> {
  const list = await withWorkbench((workbench) => workbench.call('studies.list', null))
  const rows = list.map(({ id, createdAt, status, finishedRuns, plannedRuns: planned, name }) => [
    id,
    createdAt.slice(0, 16).replace('T', ' '),
    status,
    `${finishedRuns}/${planned}`,
    name,
  ])
  printResult(
    command,
    list.map(({ id, ...head }) => ({ study: id, ...head })),
    () =>
      list.length === 0
        ? 'No studies yet. `gainsmith study` saves one.'
        : formatTable(['ID', 'Created (UTC)', 'Status', 'Runs', 'Name'], rows),
  )
}

export function listPresets(command: Command): void {
  const list = STUDY_PRESETS.map(({ name, title, summary }) => ({ name, title, summary }))
  printResult(command, list, () =>
    formatTable(
      ['Name', 'What it shows'],
      list.map(({ name, summary }) => [name, summary]),
    ),
  )
}
