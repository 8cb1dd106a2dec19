import { NativeSelect } from '@mantine/core'
import { useState, type ReactElement } from 'react'
import { optimizerNamed, OPTIMIZERS } from '../../../shared/optimizers/registry'
import { settingApplies, type SettingValue } from '../../../shared/optimizers/settings'
import { contenderSettings, inDimension, presetChoices } from '../../../shared/study/contenders'
import { ChoiceField, FieldError } from '../../controls/fields'
import { SettingField } from '../../controls/SettingField'
import { MoreButton } from '../../controls/MoreButton'
import type { Draft } from './draft'
import { settingField } from './optimizer-form'

export const OPTIMIZER_CHOICES = OPTIMIZERS.map(({ name, title }) => ({ value: name, label: title }))

interface OptimizerFieldsProps {
  draft: Draft
  /** Decides the defaults on show. */
  dimension: number
  /** A study also offers the presets that depend on the dimension. */
  inStudy?: boolean
}

export function OptimizerFields({ draft, dimension, inStudy = false }: OptimizerFieldsProps): ReactElement {
  const [showsRules, setShowsRules] = useState(false)
  const name = draft.bind('name')
  const optimizer = optimizerNamed(name.value)
  const bind = (key: string): ReturnType<Draft['bind']> => draft.bind(settingField(name.value, key), key)
  const { preset } = inDimension({ name: name.value, preset: bind('preset').value }, dimension)
  const fromPreset: Record<string, SettingValue> =
    optimizer.presets?.find((candidate) => candidate.name === preset)?.settings ?? {}
  const presets = presetChoices(name.value).slice(0, inStudy ? undefined : optimizer.presets?.length)
  const settings = contenderSettings(name.value)

  const fields = (own: boolean): ReactElement[] =>
    Object.entries(settings)
      .filter(([key]) => Object.hasOwn(optimizer.settings, key) === own)
      .flatMap(([key, spec]) => {
        const binding = bind(key)
        const applies = settingApplies(settings, key, (other) => bind(other).value || fromPreset[other])
        if (binding.error === undefined && !(applies && (own || showsRules))) return []
        const fallback = fromPreset[key] === undefined ? undefined : String(fromPreset[key])
        const isText = spec.kind === 'number' || spec.kind === 'integer'
        const value = isText ? binding.value : binding.value || (fallback ?? '')
        return [<SettingField key={key} {...binding} value={value} spec={spec} dimension={dimension} placeholder={fallback} />]
      })
  return (
    <>
      <div className="explorer-stack">
        <NativeSelect
          className="compact-input"
          aria-label="Algorithm"
          data={OPTIMIZER_CHOICES}
          value={name.value}
          onChange={(event) => name.onChange(event.currentTarget.value)}
        />
        {name.error === undefined ? <p className="hint">{optimizer.summary}</p> : <FieldError error={name.error} />}
      </div>
      {presets.length > 0 && (
        <ChoiceField
          {...bind('preset')}
          label="Start from"
          choices={[{ value: '', label: 'The defaults' }, ...presets]}
          help="Gives the values of the fields left empty"
        />
      )}
      {fields(true)}
      <MoreButton open={showsRules} subject="stopping rules and polish" onChange={setShowsRules} />
      {fields(false)}
    </>
  )
}
