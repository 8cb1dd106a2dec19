import { expect, test } from 'vitest'
import { readRun, readStudy, writeRun, writeStudy } from '../../src/renderer/explorer/form/forms'
import { RUN_PRESETS, STUDY_PRESETS } from '../../src/shared/study/presets'
import { parseStudySpec } from '../../src/shared/study/spec'
import { newStudy } from './support'

test.each(STUDY_PRESETS)('the study $name is valid, and comes out of the form as it went in', ({ study }) => {
  expect(readStudy(writeStudy(study), undefined)).toEqual({ spec: parseStudySpec(study), issues: [] })
})

test.each(RUN_PRESETS)('so do the runs of $name', (preset) => {
  for (const { label: _label, ...optimizer } of preset.optimizers)
    expect(readRun(writeRun(preset.function, optimizer), undefined).spec).toEqual({ function: preset.function, optimizer })
})

test("MVMO takes its authors' settings for each dimension of CEC2015", () => {
  const { plan } = newStudy(STUDY_PRESETS.find(({ name }) => name === 'mvmo-local-search').study).study
  expect(plan.settings[0][0]).toMatchObject({ budget: 500, localCalls: 1, localProbability: 1 })
  expect(plan.settings[29]).toMatchObject([{ budget: 1500, localCalls: 5, localProbability: 0.35 }, { localSearch: 'none' }])
})

test('a list of values reads decimal commas, and refuses what could be misread', () => {
  const form = writeStudy({ functions: [{ name: 'sphere', dimension: 2 }], optimizers: [{ name: 'de' }] })
  const read = (sweepValues) => readStudy({ ...form, protocol: { ...form.protocol, sweepSetting: 'F', sweepValues } }, undefined)
  expect(read('0,1; 0.5, 0.7 1').spec.sweep.values).toEqual([0.1, 0.5, 0.7, 1])
  expect(read('0.1,0.5').issues).toEqual([
    { path: 'sweep.values', message: expect.stringContaining('"0.1,0.5" is not one number') },
  ])
})
