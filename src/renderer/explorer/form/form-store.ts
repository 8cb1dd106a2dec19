import { useMemo } from 'react'
import { create } from 'zustand'
import { useDesign } from '../../design/design-store'
import { readRun, readStudy, writeRun, writeStudy, type RunForm, type StudyForm } from './forms'

export type Mode = 'run' | 'study'

export const useForms = create<{ mode: Mode; run: RunForm; study: StudyForm }>(() => ({
  mode: 'run',
  run: writeRun({ name: 'few-minima', dimension: 2 }, { name: 'de', budget: 2000 }),
  study: writeStudy({
    functions: [{ name: 'rastrigin', dimension: 8 }],
    optimizers: [{ name: 'de' }, { name: 'pso' }, { name: 'cma-es' }],
  }),
}))

export function changeRunForm(changes: Partial<RunForm>): void {
  useForms.setState(({ run }) => ({ run: { ...run, ...changes } }))
}

export function changeStudyForm(changes: Partial<StudyForm>): void {
  useForms.setState(({ study }) => ({ study: { ...study, ...changes } }))
}

export const currentRun = (): ReturnType<typeof readRun> => readRun(useForms.getState().run, useDesign.getState().design)
export const currentStudy = (): ReturnType<typeof readStudy> => readStudy(useForms.getState().study, useDesign.getState().design)

export function useRunReading(): ReturnType<typeof readRun> {
  const form = useForms(({ run }) => run)
  const design = useDesign((state) => (form.function.name === 'design' ? state.design : undefined))
  return useMemo(() => readRun(form, design), [form, design])
}

export function useStudyReading(): ReturnType<typeof readStudy> {
  const form = useForms(({ study }) => study)
  const design = useDesign((state) => (form.functions.some(({ name }) => name === 'design') ? state.design : undefined))
  return useMemo(() => readStudy(form, design), [form, design])
}

export function revealFirstFault(): void {
  document.querySelector('.explorer .field-error')?.scrollIntoView({ block: 'center' })
  document.querySelector<HTMLElement>('.explorer [aria-invalid="true"]')?.focus()
}
