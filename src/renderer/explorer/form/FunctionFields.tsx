import { Anchor, NativeSelect, Textarea } from '@mantine/core'
import { useState, type ReactElement } from 'react'
import { defaultDimension, dimensionsText, findFunction, FUNCTIONS, hasDimension } from '../../../shared/functions/catalogue'
import { DEFAULT_BOUNDS, MAX_DIMENSION, MOTIONS } from '../../../shared/functions/spec'
import { ChoiceField, FieldError, TextField } from '../../controls/fields'
import { MoreButton } from '../../controls/MoreButton'
import type { Draft } from './draft'
import { SwitchField } from './SwitchField'

const CHOICES = [
  ...Array.from(new Set(FUNCTIONS.map(({ family }) => family)), (group) => ({
    group,
    items: FUNCTIONS.filter(({ family }) => family === group).map(({ name, title }) => ({
      value: name,
      label: title.toLowerCase().replaceAll(' ', '-') === name || name.startsWith('cec') ? title : `${title} (${name})`,
    })),
  })),
  {
    group: 'Your own',
    items: [
      { value: 'expression', label: 'An expression' },
      { value: 'design', label: 'The controller design' },
    ],
  },
]

export function FunctionFields({ draft }: { draft: Draft }): ReactElement {
  const { name = '', dimension } = draft.values
  const definition = findFunction(name)
  const choose = (chosen: string): void => {
    const next = findFunction(chosen)
    const keeps = !next || hasDimension(next, Number(dimension))
    draft.set({ name: chosen, design: undefined, dimension: keeps ? dimension : String(defaultDimension(next)) })
  }
  const range =
    definition && !('min' in definition.dimensions) ? `${dimensionsText(definition)} for this one` : `up to ${MAX_DIMENSION}`
  return (
    <>
      <NativeSelect
        className="compact-input"
        aria-label="Function"
        data={CHOICES}
        value={name}
        onChange={(event) => choose(event.currentTarget.value)}
      />
      {name === 'expression' && <ExpressionFields draft={draft} />}
      {name === 'design' ? (
        <DesignFields draft={draft} />
      ) : (
        <>
          <TextField
            {...draft.bind('dimension')}
            label="Dimension"
            placeholder={definition ? String(defaultDimension(definition)) : 'as written'}
            help={`The number of variables: ${range}`}
          />
          <VariationFields draft={draft} />
        </>
      )}
    </>
  )
}

function ExpressionFields({ draft }: { draft: Draft }): ReactElement {
  const { value, error, onChange } = draft.bind('expression')
  return (
    <>
      <div className="explorer-stack">
        <Textarea
          aria-label="Expression"
          rows={3}
          spellCheck={false}
          value={value}
          error={error !== undefined}
          onChange={(event) => onChange(event.currentTarget.value)}
        />
        <FieldError error={error} />
        <p className="hint">In x1 … xD, with + − * / ^ and the usual functions; sum(xi^2) and prod(…) run over i = 1 … D</p>
      </div>
      <TextField
        {...draft.bind('lower')}
        label="Lower bounds"
        placeholder={String(DEFAULT_BOUNDS[0])}
        help="One for all the variables, or one each: 0; -5"
      />
      <TextField {...draft.bind('upper')} label="Upper bounds" placeholder={String(DEFAULT_BOUNDS[1])} help="Likewise" />
      <SwitchField {...draft.bind('maximise')} label="Maximise" help="Look for the highest value, not the lowest" />
      <TextField
        {...draft.bind('optimum')}
        label="Best value"
        placeholder="unknown"
        help="If unknown, a study measures errors from its best run"
      />
    </>
  )
}

function DesignFields({ draft }: { draft: Draft }): ReactElement {
  const fault = draft.bind('design').error
  return (
    <>
      {draft.values.design ? (
        <Anchor component="button" fz={11} ta="left" onClick={() => draft.set({ design: undefined })}>
          This is the design saved with the study. Use the one on show instead
        </Anchor>
      ) : (
        <p className="hint">The plant, ranges, objective and limits now in the design view</p>
      )}
      <FieldError error={fault} />
      <TextField
        {...draft.bind('designOptimum', 'optimum')}
        label="Best objective"
        placeholder="unknown"
        help="Times in seconds. Errors are relative to it, or to a study's best run"
      />
    </>
  )
}

function VariationFields({ draft }: { draft: Draft }): ReactElement {
  const inUse = ['shift', 'rotate', 'motion', 'noise', 'instance'].some((field) => draft.values[field])
  const [open, setOpen] = useState(inUse)
  const [wasInUse, setWasInUse] = useState(inUse)
  if (inUse !== wasInUse) {
    setWasInUse(inUse)
    if (inUse) setOpen(true)
  }
  const definition = findFunction(draft.values.name ?? '')
  const motion = draft.bind('motion')
  return (
    <>
      <MoreButton open={open} subject="shift, rotation, motion and noise" onChange={setOpen} />
      {open && (
        <>
          <SwitchField {...draft.bind('shift')} label="Shifted" help="Moves the minimum to a random place" />
          <SwitchField {...draft.bind('rotate')} label="Rotated" help="Couples the variables, so that none can be solved alone" />
          <ChoiceField
            {...motion}
            value={motion.value || definition?.motion || 'none'}
            label="Motion"
            choices={MOTIONS}
            help="The minimum drifts, or jumps each tenth of the run"
          />
          <TextField
            {...draft.bind('noise')}
            label="Noise"
            placeholder={String(definition?.noise ?? 0)}
            help="The standard deviation added to every call"
          />
          <TextField
            {...draft.bind('instance')}
            label="Instance seed"
            placeholder="1"
            help="Fixes the shift, rotation, motion or generated instance"
          />
        </>
      )}
    </>
  )
}
