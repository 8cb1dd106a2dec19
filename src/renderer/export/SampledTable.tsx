import type { ReactElement } from 'react'
import type { Figures } from '../../shared/control/figures'
import type { Design } from '../../shared/design/design'
import type { SampledCheck } from '../../shared/export/sampled-check'
import { describeSampling, sampledColumns, sampledRows } from '../../shared/export/sampled-table'
import { PassMark } from '../controls/PassMark'

export function SampledTable({
  design,
  continuous,
  sampled,
}: {
  design: Design
  continuous: Figures
  sampled: SampledCheck
}): ReactElement {
  return (
    <table className="export-table sampled-table">
      <caption className="heading">The loop {describeSampling(sampled)}</caption>
      <thead>
        <tr>
          {sampledColumns(sampled).map((title) => (
            <th key={title} scope="col">
              {title}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {sampledRows(design, continuous, sampled).map(({ label, values, limit }) => (
          <tr key={label}>
            <th scope="row">{label}</th>
            {values.map((value, i) => (
              <td key={i}>{value}</td>
            ))}
            <td>
              {limit?.text} {limit && <PassMark passed={limit.met} />}
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  )
}
