import '../plant.css'
import { Radio } from '@mantine/core'
import type { Remote } from 'comlink'
import type { ReactElement } from 'react'
import { figureText } from '../../../shared/control/figure-text'
import { FIGURES, type FigureKey } from '../../../shared/control/figures'
import { PARAMETERS } from '../../../shared/control/pid'
import type { Baseline } from '../../../shared/design/baselines'
import { deploymentOf, inputUnitOf, objectiveTerms, type Design } from '../../../shared/design/design'
import { formatNumber, formatShort } from '../../../shared/format'
import { tunedSettings } from '../../../shared/targets/describe'
import { FieldError } from '../../controls/fields'
import { Section } from '../../controls/Section'
import { changeForm, useDesign } from '../design-store'
import { BASELINE_RULE, withoutRule, withRule } from '../form/rule-form'
import type { PlantTasks } from '../plant.worker'
import { usePlantTask } from '../use-plant-task'
import { roundedText } from './SettingRow'

const PRESENT = 'present'
const computeBaselines = (tasks: Remote<PlantTasks>, design: Design): Promise<Baseline[]> => tasks.baselinesOf(design)

export function RulesSection(): ReactElement {
  return (
    <Section title="Tuning rules" summary="compare with one" folded>
      <BaselineChoice />
    </Section>
  )
}

function BaselineChoice(): ReactElement {
  const design = useDesign((state) => state.design)
  const result = usePlantTask(computeBaselines, design)
  const chosen = useDesign(({ form, rule }) => (rule ? form[BASELINE_RULE] : PRESENT))
  if (!design) return <p className="hint">The tuning rules need a valid design.</p>
  if (!result?.output) return result ? <FieldError error={result.error} /> : <p className="hint">Applying the tuning rules…</p>
  const { input, output: baselines } = result
  const choose = (rule: string): void => {
    const baseline = baselines.find((candidate) => candidate.rule === rule)
    if (rule === PRESENT) changeForm(withoutRule)
    else if (input === design && baseline && 'assessment' in baseline)
      changeForm((form) => withRule(form, rule, baseline.assessment.controller))
  }
  return (
    <Radio.Group aria-label="Baseline" aria-busy={input !== design} value={chosen} onChange={choose}>
      <div className="baselines">
        {baselines[0].rule !== PRESENT && (
          <Radio size="xs" value={PRESENT} label="None" description="No present gains are entered." />
        )}
        {baselines.map((baseline) => (
          <Radio
            key={baseline.rule}
            size="xs"
            value={baseline.rule}
            label={baseline.title}
            disabled={'reason' in baseline}
            description={'reason' in baseline ? baseline.reason : <Summary design={input} baseline={baseline} />}
          />
        ))}
      </div>
    </Radio.Group>
  )
}

function Summary({ design, baseline }: { design: Design; baseline: Extract<Baseline, { assessment: unknown }> }): ReactElement {
  const { controller, figures, settings } = baseline.assessment
  const deployment = deploymentOf(design)
  const gains =
    deployment && settings
      ? tunedSettings(deployment, settings).map(({ key, value }) => `${key} ${roundedText(value, 4)}`)
      : (['K', 'Ti', 'Td'] as const).flatMap((key) =>
          controller[key] === undefined ? [] : [`${key} ${formatShort(controller[key], 4)} ${PARAMETERS[key].unit}`.trimEnd()],
        )
  const keys = new Set<FigureKey>([objectiveTerms(design)[0].key, 'ms', 'phaseMarginDeg', 'gainMarginUp'])
  const shown = [...keys].map(
    (key) => `${FIGURES[key].label} ${figureText(figures, key, inputUnitOf(design), (value) => formatNumber(value, 3))}`,
  )
  return (
    <span className="baseline-summary" title={baseline.basis}>
      <Items texts={gains} />
      <Items texts={figures.stable ? shown : ['The loop is unstable.']} />
    </span>
  )
}

function Items({ texts }: { texts: string[] }): ReactElement {
  return (
    <span className="spaced-items">
      {texts.map((text) => (
        <span key={text}>{text} </span>
      ))}
    </span>
  )
}
