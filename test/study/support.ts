import { parseStudySpec } from '../../src/shared/study/spec'
import { plannedRuns, planStudy, type Study } from '../../src/shared/study/study'
import { StudyRunner } from '../../src/shared/study/study-runner'

/** A study that has no runs yet. */
export function newStudy(input: object) {
  const spec = parseStudySpec({ functions: [{ name: 'sphere', dimension: 2 }], optimizers: [{ name: 'de' }], ...input })
  const sources = spec.functions.map((own) => ({ spec: own }))
  const head = { id: 'abc', name: 'A study', createdAt: '2026-01-01T00:00:00.000Z', appVersion: '0.1.0', seconds: 0 }
  const study: Study = { ...head, status: 'running', spec, plan: planStudy(spec, sources), runs: [] }
  return { study, sources }
}

export function finishedStudy(input: object): Study {
  const { study, sources } = newStudy(input)
  const runner = new StudyRunner({ ...study, sources })
  return { ...study, status: 'done', runs: Array.from({ length: plannedRuns(study) }, (_, index) => runner.run(index)) }
}

/** A study whose runs end, at the last evaluation, with the values `valueOf(function, optimizer, run)`. */
export function studyWithValues(input: object, valueOf: (f: number, optimizer: number, run: number) => number): Study {
  const { study } = newStudy(input)
  const runs = []
  for (let run = 0; run < study.spec.runs; run++) {
    for (const [f, row] of study.plan.settings.entries()) {
      for (const [optimizer, { budget }] of row.entries()) {
        const value = valueOf(f, optimizer, run)
        runs.push({
          index: runs.length,
          value,
          evaluations: budget,
          generations: 1,
          gathered: true,
          trace: { evaluations: [budget], values: [value] },
        })
      }
    }
  }
  return { ...study, runs }
}
