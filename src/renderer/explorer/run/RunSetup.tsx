import type { ReactElement } from 'react'
import { cecNumberOf } from '../../../shared/functions/catalogue'
import { defaultBudget, RUN_SETTINGS } from '../../../shared/optimizers/spec'
import { Section } from '../../controls/Section'
import { SettingField } from '../../controls/SettingField'
import { runOnce } from '../actions'
import { CecFolderField } from '../form/CecFolderField'
import { draftOf } from '../form/draft'
import { changeRunForm, useForms, useRunReading } from '../form/form-store'
import { FunctionFields } from '../form/FunctionFields'
import { OptimizerFields } from '../form/OptimizerFields'
import { StartBar } from '../../controls/StartBar'
import { stopRun, useRuns } from './run-store'

export function RunSetup(): ReactElement {
  const form = useForms(({ run }) => run)
  const { spec, issues, function: target } = useRunReading()
  const running = useRuns(({ active }) => active !== undefined)
  const functionDraft = draftOf(form.function, issues, 'function', (values) => changeRunForm({ function: values }))
  const optimizerDraft = draftOf(form.optimizer, issues, 'optimizer', (values) => changeRunForm({ optimizer: values }))
  const dimension = target?.dimension ?? 2
  const budget = spec && String(defaultBudget(spec.optimizer, dimension))
  return (
    <>
      <div className="panel-scroll">
        <Section title="Function" faulty={functionDraft.faulty}>
          <FunctionFields draft={functionDraft} />
          {cecNumberOf(form.function.name ?? '') !== undefined && <CecFolderField />}
        </Section>
        <Section title="Budget and seed" faulty={optimizerDraft.faulty}>
          <SettingField
            {...optimizerDraft.bind('budget')}
            spec={RUN_SETTINGS.budget}
            dimension={dimension}
            placeholder={budget}
          />
          <SettingField {...optimizerDraft.bind('seed')} spec={RUN_SETTINGS.seed} dimension={dimension} />
        </Section>
        <Section title="Optimizer" faulty={optimizerDraft.faulty}>
          <OptimizerFields draft={optimizerDraft} dimension={dimension} />
        </Section>
      </div>
      <StartBar label="Run" issues={issues} running={running} onStart={runOnce} onStop={stopRun} />
    </>
  )
}
