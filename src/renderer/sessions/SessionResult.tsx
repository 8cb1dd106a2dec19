import type { ReactElement } from 'react'
import { figureText } from '../../shared/control/figure-text'
import { FIGURE_KEYS, FIGURES } from '../../shared/control/figures'
import { inputUnitOf } from '../../shared/design/design'
import { formatLimit } from '../../shared/design/limits'
import { gradeOf } from '../../shared/design/verdict'
import { gainsOf } from '../../shared/sessions/gains'
import type { Session } from '../../shared/sessions/session'
import { Callout } from '../controls/Callout'
import { PassMark } from '../controls/PassMark'
import { LEVEL_TONES } from '../controls/level-tones'

export function SessionResult({ session: { status, error, design, result } }: { session: Session }): ReactElement {
  if (status === 'failed') return <Callout tone="fail">The run failed: {error}</Callout>
  if (status === 'running') return <Callout tone="info">This run is under way.</Callout>
  if (!result) return <Callout tone="warn">This run was cut off before it had a result. It can be run again.</Callout>
  const { figures, worstCase, limits, notices } = result
  const { level, headline } = gradeOf(design, result)
  const inputUnit = inputUnitOf(design)
  return (
    <>
      <Callout tone={LEVEL_TONES[level]}>
        <div>
          <strong>{headline}</strong>
          {status === 'stopped' && <div>The best design when the run was stopped.</div>}
          {notices.map(({ message }) => (
            <div key={message}>{message}</div>
          ))}
        </div>
      </Callout>
      <dl className="session-gains">
        {gainsOf(design, result).map(({ key, help, value, unit }) => (
          <div key={key} title={help}>
            <dt>{key}</dt>
            <dd>{`${value} ${unit}`.trimEnd()}</dd>
          </div>
        ))}
      </dl>
      {figures.stable && (
        <table className="session-figures">
          <thead>
            <tr>
              <th scope="col">Figure</th>
              <th scope="col">Nominal</th>
              <th scope="col">Worst case</th>
              <th scope="col">Limit</th>
            </tr>
          </thead>
          <tbody>
            {FIGURE_KEYS.map((key) => {
              const check = limits.find((limit) => limit.key === key)
              return (
                <tr key={key}>
                  <th scope="row" title={FIGURES[key].help}>
                    {FIGURES[key].label}
                  </th>
                  <td>{figureText(figures, key, inputUnit)}</td>
                  <td>{figureText(worstCase, key, inputUnit)}</td>
                  <td>
                    {check && (
                      <>
                        <div>{formatLimit(key, check.limit, inputUnit)}</div>
                        <PassMark passed={check.met} />
                      </>
                    )}
                  </td>
                </tr>
              )
            })}
          </tbody>
        </table>
      )}
    </>
  )
}
