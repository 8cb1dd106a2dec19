import type { ReactElement } from 'react'
import type { Comparison, ComparisonCell, ComparisonRow } from '../../../shared/sessions/comparison'
import { PassMark } from '../../controls/PassMark'
import { LEVEL_TONES } from '../../controls/level-tones'
import { PenBadge } from '../PenBadge'

export function ComparisonTable({ comparison }: { comparison: Comparison }): ReactElement {
  const { columns, baseline, basis, targetSettings, parameters, figures, settings } = comparison
  const group = (title: string, hint: string): ReactElement => (
    <tr className="group">
      <th scope="rowgroup" colSpan={columns.length + 1}>
        {title} <span className="hint">{hint}</span>
      </th>
    </tr>
  )
  const row = ({ key, label, cells }: ComparisonRow): ReactElement => (
    <tr key={key}>
      <th scope="row">{label}</th>
      {cells.map((cell, slot) => (
        <Cell key={slot} cell={cell} />
      ))}
    </tr>
  )
  return (
    <div className="card comparison-table" tabIndex={0} role="group" aria-label="Parameters, figures and settings">
      <table>
        <thead>
          <tr>
            <th scope="col">Session</th>
            {columns.map(({ id, name }, slot) => (
              <th key={id} scope="col">
                <PenBadge slot={slot} line /> {slot === baseline && <span className="hint">baseline</span>}
                <div className="name" title={name}>
                  {name}
                </div>
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          <tr>
            <th scope="row">Verdict</th>
            {columns.map(({ id, level, verdict }) => (
              <td key={id} className={`verdict tone-${LEVEL_TONES[level]}`}>
                {verdict}
                {level === 'doubt' && ', with doubts'}
              </td>
            ))}
          </tr>
        </tbody>
        {targetSettings.length > 0 && (
          <tbody>
            {group('Settings to enter', '')}
            <tr>
              <th scope="row">Controller</th>
              {columns.map(({ id, controller }) => (
                <td key={id}>{controller}</td>
              ))}
            </tr>
            {targetSettings.map(row)}
          </tbody>
        )}
        <tbody>
          {group('Parameters', targetSettings.length > 0 ? "the nearest standard form, in the plant's units" : '')}
          {parameters.map(row)}
        </tbody>
        <tbody>
          {group(basis === 'figures' ? 'Nominal figures' : 'Worst-case figures', '★ best; a limit is judged on the worst case')}
          {figures.map(row)}
        </tbody>
        <tbody>
          {group('Settings that differ', settings.length === 0 ? 'none' : '')}
          {settings.map(({ key, label, values }) => (
            <tr key={key}>
              <th scope="row" title={key}>
                {label}
              </th>
              {values.map((value, slot) => (
                <td key={slot}>{value}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  )
}

function Cell({ cell: { value, text, best, change, limitMet } }: { cell: ComparisonCell }): ReactElement {
  const tone = change?.trend && (change.trend === 'better' ? 'tone-pass' : 'tone-fail')
  return (
    <td className={best ? 'best' : undefined}>
      <span className="value" title={text.startsWith('≈') ? String(value) : undefined}>
        {text}
        {best && (
          <span role="img" aria-label="best">
            {' ★'}
          </span>
        )}
      </span>{' '}
      {change && (
        <span className={`change ${tone ?? ''}`} title={change.trend && `${change.trend} than the baseline`}>
          {change.text}
        </span>
      )}{' '}
      {limitMet === false && <PassMark passed={false} />}
    </td>
  )
}
