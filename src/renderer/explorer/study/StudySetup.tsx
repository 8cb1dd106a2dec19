import { Anchor, Menu } from '@mantine/core'
import type { ReactElement } from 'react'
import { formatCount } from '../../../shared/format'
import { cecNumberOf, defaultDimension, FUNCTIONS } from '../../../shared/functions/catalogue'
import { CEC_DIMENSIONS, CEC_FUNCTIONS } from '../../../shared/functions/cec2015/suite'
import type { FunctionSpec } from '../../../shared/functions/spec'
import { contendersOf } from '../../../shared/study/contenders'
import { ChoiceField, TextField } from '../../controls/fields'
import { issueAt, type FormValues } from '../../controls/form-values'
import { Section } from '../../controls/Section'
import { runStudy, stopStudyWork } from '../actions'
import { CecFolderField } from '../form/CecFolderField'
import { draftOf, type Draft } from '../form/draft'
import { changeStudyForm, useForms, useStudyReading } from '../form/form-store'
import { newEntry, sweepableSettings } from '../form/forms'
import { writeFunction } from '../form/function-form'
import { FunctionFields } from '../form/FunctionFields'
import { OPTIMIZER_CHOICES, OptimizerFields } from '../form/OptimizerFields'
import { StartBar } from '../../controls/StartBar'
import { SwitchField } from '../form/SwitchField'
import { EntryList } from './EntryList'
import { useSearch } from './search-store'
import { useStudy } from './study-store'

const FAMILIES: { title: string; specs: FunctionSpec[] }[] = [
  ...['Tutorial', 'Classic'].map((family) => ({
    title: `The ${family.toLowerCase()} functions, 8-D`,
    specs: FUNCTIONS.filter((entry) => entry.family === family).map((entry) => ({
      name: entry.name,
      dimension: defaultDimension(entry),
    })),
  })),
  ...CEC_DIMENSIONS.map((dimension) => ({
    title: `CEC2015, ${dimension}-D`,
    specs: CEC_FUNCTIONS.map(({ name }) => ({ name, dimension })),
  })),
]

function functionTitle({ name, dimension, shift, rotate }: FormValues): string {
  return [name === 'design' || !dimension ? name : `${name} ${dimension}-D`, shift && 'shifted', rotate && 'rotated']
    .filter(Boolean)
    .join(', ')
}

function optimizerTitle(values: FormValues): string {
  const prefix = `${values.name}:`
  const given = Object.entries(values).filter(([field, text]) => field.startsWith(prefix) && text)
  return values.label || [values.name, ...given.map(([field, text]) => `${field.slice(prefix.length)}=${text}`)].join(' ')
}

export function StudySetup(): ReactElement {
  const form = useForms(({ study }) => study)
  const { spec, search, issues } = useStudyReading()
  const running = useStudy(({ study }) => study?.status === 'running')
  const searching = useSearch(({ search }) => search !== undefined && !search.ending)
  const protocol = draftOf(form.protocol, issues, '', (values) => changeStudyForm({ protocol: values }))
  const isFaulty = (...paths: string[]): boolean => paths.some((path) => issueAt(issues, path) !== undefined)
  const dimension = spec?.functions[0].dimension ?? 8
  const total = spec && `${formatCount(spec.runs * spec.functions.length * (search ? 2 : contendersOf(spec).length))} runs in all`
  const addFamily = (specs: FunctionSpec[]): void =>
    changeStudyForm({ functions: [...form.functions, ...specs.map((entry) => newEntry(writeFunction(entry)))] })
  return (
    <>
      <div className="panel-scroll">
        <Section title="Functions" summary={String(form.functions.length)} faulty={isFaulty('functions')}>
          <EntryList
            list="functions"
            noun="function"
            issues={issues}
            blank={writeFunction({ name: 'sphere', dimension })}
            titleOf={functionTitle}
            fieldsOf={(draft) => <FunctionFields draft={draft} />}
          >
            <Menu position="bottom-start" shadow="md">
              <Menu.Target>
                <Anchor component="button" fz={11}>
                  Add a family
                </Anchor>
              </Menu.Target>
              <Menu.Dropdown>
                {FAMILIES.map(({ title, specs }) => (
                  <Menu.Item key={title} fz="xs" onClick={() => addFamily(specs)}>
                    {title}
                  </Menu.Item>
                ))}
              </Menu.Dropdown>
            </Menu>
          </EntryList>
          {form.functions.some(({ name = '' }) => cecNumberOf(name) !== undefined) && <CecFolderField />}
        </Section>
        <Section title="Optimizers" summary={String(form.optimizers.length)} faulty={isFaulty('optimizers')}>
          <EntryList
            list="optimizers"
            noun="optimizer"
            issues={issues}
            blank={{ name: 'de' }}
            titleOf={optimizerTitle}
            fieldsOf={(draft) => (
              <>
                <OptimizerFields draft={draft} dimension={dimension} inStudy />
                <TextField
                  {...draft.bind('label')}
                  wide
                  label="Label"
                  placeholder="from its settings"
                  help="Its name in the results"
                />
              </>
            )}
          />
        </Section>
        <Section title="Sweep" summary={form.protocol.sweepSetting || 'none'} folded faulty={isFaulty('sweep')}>
          <SweepFields protocol={protocol} />
        </Section>
        <Section
          title="Tune its settings"
          summary={form.protocol.tunes ? `by ${form.protocol.tuner}` : 'no'}
          folded
          faulty={isFaulty('settings', 'tuner', 'trials', 'trialRuns')}
        >
          <SearchFields protocol={protocol} />
        </Section>
        <Section title="Protocol" summary={total} faulty={isFaulty('budget', 'runs', 'seed', 'tolerance', 'successRate', 'name')}>
          <TextField {...protocol.bind('budget')} label="Budget" help="Evaluations per run, the same for every optimizer" />
          <SwitchField
            {...protocol.bind('perDimension')}
            label="Per dimension"
            help="Multiplies the budget by each function's dimension"
          />
          <TextField {...protocol.bind('runs')} label="Runs" help="Of each optimizer on each function" />
          <TextField {...protocol.bind('tolerance')} label="Tolerance" help="A run succeeds if its error is at most this" />
          <TextField
            {...protocol.bind('successRate')}
            label="Wanted success"
            unit="%"
            help="The study finds the budget that gives this rate"
          />
          <TextField {...protocol.bind('seed')} label="First seed" help="Each further run takes the next" />
          <TextField
            {...protocol.bind('name')}
            wide
            label="Study name"
            placeholder="from its content"
            help="It is saved under this name"
          />
        </Section>
      </div>
      <StartBar label="Run the study" issues={issues} running={running || searching} onStart={runStudy} onStop={stopStudyWork} />
    </>
  )
}

function SweepFields({ protocol }: { protocol: Draft }): ReactElement {
  const settings = sweepableSettings({ optimizers: useForms(({ study }) => study.optimizers) })
  const setting = protocol.values.sweepSetting ?? ''
  const swept = settings.get(setting)
  const choose = (key: string): void => {
    const spec = settings.get(key)
    protocol.set({
      sweepSetting: key,
      sweepValues: spec?.kind === 'choice' ? spec.choices.join('; ') : spec?.kind === 'switch' ? 'true; false' : '',
    })
  }
  const choices = [{ value: '', label: 'None' }, ...Array.from(settings, ([value, { label }]) => ({ value, label }))]
  return (
    <>
      <ChoiceField
        label="Setting"
        choices={choices}
        value={swept ? setting : ''}
        onChange={choose}
        help="Each optimizer that has it runs once for every value"
      />
      {swept && (
        <TextField {...protocol.bind('sweepValues', 'sweep')} wide label="Values" help="Parted by semicolons: 0.1; 0.5; 0.9" />
      )}
    </>
  )
}

function SearchFields({ protocol }: { protocol: Draft }): ReactElement {
  return (
    <>
      <SwitchField
        {...protocol.bind('tunes')}
        label="Tune first"
        help="On the first function. The study then compares the start with the result, on fresh seeds and every function"
      />
      {protocol.values.tunes && (
        <>
          <TextField
            {...protocol.bind('settings')}
            wide
            label="Settings"
            placeholder="all its numbers"
            help="Their keys, such as N; initialStep"
          />
          <ChoiceField
            {...protocol.bind('tuner')}
            label="Tuner"
            choices={OPTIMIZER_CHOICES}
            help="Starts from the values above"
          />
          <TextField {...protocol.bind('trials')} label="Trials" help="The sets of values that it tries" />
          <TextField {...protocol.bind('trialRuns')} label="Runs per trial" help="Their mean judges a set" />
        </>
      )}
    </>
  )
}
