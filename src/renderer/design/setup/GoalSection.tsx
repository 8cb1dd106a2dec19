import { Anchor, Menu, SegmentedControl, Switch } from '@mantine/core'
import { useState, type ReactElement, type ReactNode } from 'react'
import { useShallow } from 'zustand/react/shallow'
import { FIGURE_KEYS, FIGURES, type FigureKey } from '../../../shared/control/figures'
import { OBJECTIVE_KEYS } from '../../../shared/design/design'
import { formatShort, parseTypedQuantity, toDecibels } from '../../../shared/format'
import { Callout } from '../../controls/Callout'
import { ChoiceBox, FieldError, TextBox, TextField } from '../../controls/fields'
import { ON } from '../../controls/form-values'
import { Section } from '../../controls/Section'
import { setFields, useDesign, useField, useIsFaulty } from '../design-store'
import { carriedOver } from '../form/carried'
import { LIMIT_OFF, WEIGHTED_SUM } from '../form/goal-form'
import { keepsOwnSettings } from '../form/offers'
import { unitFrom } from '../form/target-form'
import { keepOwnSettings, suggestSettings } from '../plant-actions'
import { usePlantUnits } from '../use-plant-units'
import { FormField } from './FormField'

const OBJECTIVES = [
  ...OBJECTIVE_KEYS.map((key) => ({
    value: key,
    label: `Least ${FIGURES[key].label.replace(/^[A-Z](?=[a-z]{2})/, (letter) => letter.toLowerCase())}`,
  })),
  { value: WEIGHTED_SUM, label: 'Least weighted sum' },
]
const HANDLINGS = [
  { value: 'strict', label: 'Strict' },
  { value: 'penalty', label: 'Penalty' },
]

export function GoalSection(): ReactElement {
  const objective = useField('objective.kind')
  const sumError = useDesign(({ issues }) => issues.find(({ path }) => path === 'objective')?.message)
  const listed = useDesign(useShallow(({ form }) => FIGURE_KEYS.filter((key) => form[`limited.${key}`])))
  const keepsOwn = useDesign(({ form, plant }) => plant !== undefined && keepsOwnSettings(form))
  return (
    <Section
      title="Goal"
      choice={<ChoiceBox {...objective} label="Minimise" choices={OBJECTIVES} />}
      faulty={useIsFaulty('objective', 'stepSize', 'constraints', 'lambda')}
    >
      <CarriedOver />
      {objective.value === WEIGHTED_SUM && <Weights />}
      <FieldError error={sumError} />
      <SetpointStep />
      {listed.map((key) => (
        <LimitRow key={key} figure={key} />
      ))}
      <Handling />
      <div className="link-row">
        <AddFigure
          title="Add a limit"
          figures={FIGURE_KEYS.filter((key) => !listed.includes(key))}
          onAdd={(key) => setFields({ [`limited.${key}`]: ON })}
        />
        {keepsOwn && <SuggestLink />}
      </div>
    </Section>
  )
}

/** The weight that was edited last keeps its row when it is cleared, or it would go from under the cursor. */
function Weights(): ReactElement {
  const [edited, setEdited] = useState<FigureKey>()
  const used = useDesign(useShallow(({ form }) => OBJECTIVE_KEYS.filter((key) => form[`objective.${key}`] || key === edited)))
  return (
    <div className="fold-body" role="group" aria-label="Weights of the sum">
      {used.map((key) => (
        <div key={key} title={FIGURES[key].help} onFocus={() => setEdited(key)}>
          <FormField
            field={`objective.${key}`}
            label={`Weight of ${FIGURES[key].label}`}
            caption={`${FIGURES[key].label} ×`}
            placeholder="unused"
          />
        </div>
      ))}
      <AddFigure
        title="Add a figure to the sum"
        figures={OBJECTIVE_KEYS.filter((key) => !used.includes(key))}
        onAdd={(key) => setFields({ [`objective.${key}`]: '1' })}
      />
    </div>
  )
}

function SuggestLink(): ReactElement {
  return (
    <Anchor
      component="button"
      fz={11}
      title="Replaces the goal and the ranges by ones that suit this plant and controller"
      onClick={suggestSettings}
    >
      Suggest settings
    </Anchor>
  )
}

function CarriedOver(): ReactNode {
  const carried = useDesign(({ form, plant }) => (plant === undefined ? '' : carriedOver(form, plant).join(', ')))
  if (carried === '') return null
  return (
    <Callout tone="warn">
      <div role="status">
        Set for another plant, and still in force: {carried}.{' '}
        <Anchor component="button" fz="inherit" underline="always" onClick={keepOwnSettings}>
          Keep for this plant
        </Anchor>
      </div>
    </Callout>
  )
}

function SetpointStep(): ReactElement {
  const { outputUnit } = usePlantUnits()
  const span = useDesign(({ design }) => {
    const from = design?.operatingPoint?.output
    return design && from ? `${formatShort(from, 4)} → ${formatShort(from + design.stepSize, 4)}` : ''
  })
  const caption = (
    <>
      Setpoint step <span className="hint">{span}</span>
    </>
  )
  return <FormField field="stepSize" label="Setpoint step" caption={caption} unit={outputUnit} />
}

function Handling(): ReactElement {
  const handling = useField('handling')
  const lambda = useField('lambda')
  return (
    <div className="field">
      <SegmentedControl
        aria-label="Handling of limits"
        title="Strict: any design within the limits beats any outside. Penalty: adds exp(λ × relative excess) for each limit, and may end outside them"
        data={HANDLINGS}
        value={handling.value}
        onChange={handling.onChange}
      />
      {handling.value === 'penalty' ? (
        <div className="lambda" title="A larger λ keeps closer to the limits">
          λ <TextBox {...lambda} label="Penalty λ" />
        </div>
      ) : (
        <span className="hint beside">All limits must hold</span>
      )}
      <FieldError error={lambda.error} />
    </div>
  )
}

/** A gain margin in the way that it was not typed. */
function otherScale(text: string): string | undefined {
  const ratio = parseTypedQuantity(text, '×')
  if (typeof ratio !== 'number' || ratio <= 0) return undefined
  return /dB/i.test(text) ? `${formatShort(Math.max(ratio, 1 / ratio), 3)} ×` : `${formatShort(toDecibels(ratio), 3)} dB`
}

function LimitRow({ figure }: { figure: FigureKey }): ReactElement {
  const { label, unit, better, help } = FIGURES[figure]
  const state = useField(`limited.${figure}`)
  const limit = useField(`constraints.${figure}`)
  const { inputUnit, outputUnit } = usePlantUnits()
  const caption = (
    <Switch
      label={`${label} ${better === 'lower' ? '≤' : '≥'}`}
      title={help}
      withThumbIndicator={false}
      checked={state.value === ON}
      onChange={(event) => state.onChange(event.currentTarget.checked ? ON : LIMIT_OFF)}
    />
  )
  const other = unit === '×' && state.value === ON ? otherScale(limit.value) : undefined
  return (
    <TextField
      {...limit}
      label={`${label} limit`}
      caption={caption}
      unit={figure === 'noiseGain' ? unitFrom('u/y', inputUnit, outputUnit) : unit === 'input' ? inputUnit : unit}
      help={other && `A margin of ${other}`}
      disabled={state.value !== ON}
    />
  )
}

function AddFigure({
  title,
  figures,
  onAdd,
}: {
  title: string
  figures: FigureKey[]
  onAdd: (key: FigureKey) => void
}): ReactElement {
  return (
    <Menu position="right" shadow="md">
      <Menu.Target>
        <Anchor component="button" fz={11} ta="left" w="fit-content" hidden={figures.length === 0}>
          {title}
        </Anchor>
      </Menu.Target>
      <Menu.Dropdown>
        {figures.map((key) => (
          <Menu.Item key={key} fz="xs" py={4} title={FIGURES[key].help} onClick={() => onAdd(key)}>
            {FIGURES[key].label}
          </Menu.Item>
        ))}
      </Menu.Dropdown>
    </Menu>
  )
}

export function JudgingSection(): ReactElement {
  const summary = useDesign(({ form }) => `K ± ${form.gainTolerance} %, ${form.digits?.trim() || 'all'} digits`)
  return (
    <Section title="Test conditions" summary={summary} folded faulty={useIsFaulty('band', 'gainTolerance', 'digits')}>
      <FormField
        field="gainTolerance"
        label="Gain tolerance ±"
        unit="%"
        help="Objective and limits count at the worst K within it"
      />
      <FormField
        field="digits"
        label="Significant digits"
        placeholder="all"
        help="Candidates are judged as they will be printed"
      />
      <FormField field="band" label="Settling band ±" unit="%" help="Around the output's final value" />
    </Section>
  )
}
