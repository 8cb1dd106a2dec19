// Runs the explorer's presets and prints what each measures.
// Usage: tsx bench/presets.ts [NAME…]; GAINSMITH_CEC_DATA names the folder of the official CEC2015 data.
import { sourcesOf } from '../src/main/cec-folder'
import { settingsText, studyText } from '../src/main/cli/explorer/study-report'
import { formatTable } from '../src/main/cli/output'
import { formatNumber } from '../src/shared/format'
import { errorOfValue } from '../src/shared/functions/scale'
import { buildFunction } from '../src/shared/functions/test-function'
import { compareOptimizers } from '../src/shared/study/comparison'
import { liveRun } from '../src/shared/study/live-run'
import { RUN_PRESETS, STUDY_PRESETS, type RunPreset, type StudyPreset } from '../src/shared/study/presets'
import { studyResults } from '../src/shared/study/results'
import { checkOfSettings, parseSettingsSearch, searchSettings } from '../src/shared/study/settings-search'
import { parseStudySpec } from '../src/shared/study/spec'
import { plannedRuns, planStudy, type Study } from '../src/shared/study/study'
import { StudyRunner } from '../src/shared/study/study-runner'

function runsText(preset: RunPreset): string {
  const source = { spec: preset.function }
  const { info } = buildFunction(source)
  const rows = preset.optimizers.map(({ label, ...optimizer }) => {
    const { value, generations, history } = liveRun(source, optimizer)
    const diversities = [history[0], history[history.length - 1]].map(({ diversity }) => formatNumber(diversity, 2))
    return [
      label ?? optimizer.name,
      String(generations),
      formatNumber(errorOfValue(info, value, info.optimum ?? value), 2),
      ...diversities,
    ]
  })
  return `${preset.title}\n${formatTable(['Run', 'Generations', 'Error', 'First diversity', 'Last diversity'], rows)}`
}

async function run({ name, title, study, search }: StudyPreset): Promise<Study> {
  const started = performance.now()
  let spec = parseStudySpec(study)
  const sources = await sourcesOf(spec.functions, process.env.GAINSMITH_CEC_DATA)
  if (search) {
    const searchSpec = parseSettingsSearch({ ...search, study })
    const found = searchSettings(searchSpec, sources[0])
    console.log(`${settingsText(searchSpec, found)}\n`)
    spec = checkOfSettings(searchSpec, found)
  }
  const plan = planStudy(spec, sources)
  const runner = new StudyRunner({ spec, plan, sources })
  const runs = Array.from({ length: plannedRuns({ spec, plan }) }, (_, index) => runner.run(index) ?? []).flat()
  const seconds = (performance.now() - started) / 1000
  return { id: name, name: title, createdAt: '', appVersion: '', status: 'done', spec, plan, runs, seconds }
}

/** One line a function: the median errors, and which optimizers the leader beats. */
function overview(study: Study): string {
  const rows = studyResults(study).map((result) => [
    result.info.label,
    ...result.pairs.map(({ summary }) => formatNumber(summary.median, 3)),
    compareOptimizers(result)?.verdict ?? '',
  ])
  return formatTable(['Median error', ...study.plan.optimizers.map(({ label }) => label), ''], rows)
}

const names = process.argv.slice(2)
const isWanted = ({ name }: { name: string }): boolean => names.length === 0 || names.includes(name)

for (const preset of RUN_PRESETS.filter(isWanted)) console.log(`${runsText(preset)}\n`)
for (const preset of STUDY_PRESETS.filter(isWanted)) {
  const study = await run(preset)
  console.log(`${studyText(study)}\n\n${study.plan.functions.length > 2 ? `${overview(study)}\n` : ''}`)
}
