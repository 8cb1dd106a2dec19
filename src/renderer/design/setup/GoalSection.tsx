import { Anchor, Menu, SegmentedControl, Switch } from '@mantine/core'
import type { ReactElement } from 'react'
import { useShallow } from 'zustand/react/shallow'
import { FIGURE_KEYS, FIGURES, type FigureKey } from '../../../shared/control/figures'
import { OBJECTIVE_KEYS } from '../../../shared/design/design'
import { ChoiceField, FieldError, FieldRow, TextField } from '../../controls/fields'
import { ON } from '../../controls/form-values'
import { Section } from '../../controls/Section'
import { setFields, useDesign, useField, useIsFaulty } from '../design-store'
import { LIMIT_OFF, WEIGHTED_SUM } from '../form/goal-form'
import { usePlantUnits } from '../use-plant-units'
import { FormField } from './FormField'

const OBJECTIVES = [
  ...OBJECTIVE_KEYS.map((key) => ({ value: key, label: FIGURES[key].label })),
  { value: WEIGHTED_SUM, label: 'Weighted sum' },
]
const HANDLINGS = [
  { value: 'strict', label: 'Strict' },
  { value: 'penalty', label: 'Penalty' },
]

export function GoalSection(): ReactElement {
  const objective = useField('objective.kind')
  const sumError = useDesign(({ issues }) => issues.find(({ path }) => path === 'objective')?.message)
  const handling = useField('handling')
  const listed = useDesign(useShallow(({ form }) => FIGURE_KEYS.filter((key) => form[`limited.${key}`])))
  return (
    <Section title="Objective and limits" faulty={useIsFaulty('objective', 'constraints', 'lambda')}>
      <ChoiceField {...objective} label="Minimise" choices={OBJECTIVES} />
      {objective.value === WEIGHTED_SUM &&
        OBJECTIVE_KEYS.map((key) => (
          <FormField key={key} field={`objective.${key}`} label={`Weight of ${FIGURES[key].label}`} placeholder="unused" />
        ))}
      <FieldError error={sumError} />
      {listed.map((key) => (
        <LimitRow key={key} figure={key} />
      ))}
      <AddLimit figures={FIGURE_KEYS.filter((key) => !listed.includes(key))} />
      <FieldRow
        caption="Handling"
        wide
        help={
          handling.value === 'strict'
            ? 'Any design within the limits beats any outside them'
            : 'Adds exp(λ × relative excess) for each limit; may end outside them'
        }
      >
        <SegmentedControl aria-label="Handling of limits" data={HANDLINGS} value={handling.value} onChange={handling.onChange} />
      </FieldRow>
      {handling.value === 'penalty' && <FormField field="lambda" label="Penalty λ" help="Larger keeps closer to the limits" />}
    </Section>
  )
}

function LimitRow({ figure }: { figure: FigureKey }): ReactElement {
  const { label, unit, better, help } = FIGURES[figure]
  const state = useField(`limited.${figure}`)
  const { inputUnit } = usePlantUnits()
  const caption = (
    <Switch
      label={`${label} ${better === 'lower' ? '≤' : '≥'}`}
      title={help}
      withThumbIndicator={false}
      checked={state.value === ON}
      onChange={(event) => state.onChange(event.currentTarget.checked ? ON : LIMIT_OFF)}
    />
  )
  const limit = useField(`constraints.${figure}`)
  return (
    <TextField
      {...limit}
      label={`${label} limit`}
      caption={caption}
      unit={unit === 'input' ? inputUnit : unit}
      disabled={state.value !== ON}
    />
  )
}

function AddLimit({ figures }: { figures: FigureKey[] }): ReactElement {
  return (
    <Menu position="right" shadow="md">
      <Menu.Target>
        <Anchor component="button" fz={11} ta="left" w="fit-content" hidden={figures.length === 0}>
          Add a limit
        </Anchor>
      </Menu.Target>
      <Menu.Dropdown>
        {figures.map((key) => (
          <Menu.Item key={key} fz="xs" py={4} title={FIGURES[key].help} onClick={() => setFields({ [`limited.${key}`]: ON })}>
            {FIGURES[key].label}
          </Menu.Item>
        ))}
      </Menu.Dropdown>
    </Menu>
  )
}

export function JudgingSection(): ReactElement {
  const summary = useDesign(({ form }) => `K ± ${form.gainTolerance} %, ${form.digits?.trim() || 'all'} digits`)
  const { outputUnit } = usePlantUnits()
  return (
    <Section title="Test conditions" summary={summary} folded faulty={useIsFaulty('band', 'stepSize', 'gainTolerance', 'digits')}>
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
      <FormField
        field="stepSize"
        label="Setpoint step"
        unit={outputUnit}
        help="Scales the control signal and the error integrals"
      />
    </Section>
  )
}
