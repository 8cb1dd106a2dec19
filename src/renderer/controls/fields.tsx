import './controls.css'
import { NativeSelect } from '@mantine/core'
import type { ReactElement, ReactNode } from 'react'
import { typedUnit } from '../../shared/format'

/** A field's text as typed, never reformatted, and what is wrong with it. */
export interface Binding {
  value: string
  error?: string
  onChange: (value: string) => void
}

export interface Choice {
  value: string
  label: string
}

interface BoxProps extends Binding {
  /** The accessible name. */
  label: string
  unit?: string
  placeholder?: string
  disabled?: boolean
}

const MAX_UNIT_WIDTH = 64

/** Not Mantine's: the first view has dozens, and each of those is seven components. */
export function TextBox({ label, unit: usual, placeholder, disabled, value, error, onChange }: BoxProps): ReactElement {
  // "100 ms" must not be followed by "s".
  const unit = typedUnit(value) === undefined ? usual : undefined
  const unitWidth = unit ? Math.min(10 + 6.5 * unit.length, MAX_UNIT_WIDTH) : undefined
  return (
    <div className="compact-input text-box">
      <input
        aria-label={label}
        aria-invalid={error !== undefined}
        value={value}
        placeholder={placeholder}
        disabled={disabled}
        autoComplete="off"
        spellCheck={false}
        style={{ paddingRight: unitWidth }}
        onChange={(event) => onChange(event.currentTarget.value)}
      />
      {unit && (
        <span className="unit-place" style={{ width: unitWidth }}>
          <span className="hint field-unit">{unit}</span>
        </span>
      )}
    </div>
  )
}

export function FieldError({ error }: { error?: string }): ReactNode {
  if (error === undefined) return null
  // A message may begin with a parameter's name, whose case matters.
  const sentence = error.replace(/^[a-z]{2}|^a /, (start) => start[0].toUpperCase() + start.slice(1))
  return (
    <p className="field-error" role="alert">
      {sentence}
    </p>
  )
}

interface RowProps {
  caption: ReactNode
  help?: string
  error?: string
  wide?: boolean
  children: ReactNode
}

/** A caption, its control, and below them the fault or else the help. */
export function FieldRow({ caption, help, error, wide, children }: RowProps): ReactElement {
  return (
    <div className={wide ? 'field wide' : 'field'}>
      <div>{caption}</div>
      {children}
      {error === undefined ? help && <p className="hint">{help}</p> : <FieldError error={error} />}
    </div>
  )
}

type FieldProps = Partial<Omit<RowProps, 'children'>>

export function TextField({ caption, help, wide, ...box }: BoxProps & FieldProps): ReactElement {
  return (
    <FieldRow caption={caption ?? box.label} help={help} error={box.error} wide={wide}>
      <TextBox {...box} />
    </FieldRow>
  )
}

interface ChoiceProps extends Binding {
  label: string
  choices: readonly (Choice | string | { group: string; items: Choice[] })[]
}

export function ChoiceBox({ label, choices, value, error, onChange }: ChoiceProps): ReactElement {
  return (
    <NativeSelect
      className="compact-input"
      aria-label={label}
      data={choices}
      value={value}
      error={error !== undefined}
      onChange={(event) => onChange(event.currentTarget.value)}
    />
  )
}

export function ChoiceField({ help, ...box }: ChoiceProps & { help?: string }): ReactElement {
  return (
    <FieldRow caption={box.label} help={help} error={box.error} wide>
      <ChoiceBox {...box} />
    </FieldRow>
  )
}
