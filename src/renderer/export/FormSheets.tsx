import { Copy } from 'lucide-react'
import type { ReactElement } from 'react'
import type { Controller } from '../../shared/control/pid'
import type { Spans } from '../../shared/control/pid-forms'
import { formSheets, sheetText, type FormSheet } from '../../shared/export/form-sheets'
import { Callout } from '../controls/Callout'
import { IconButton } from '../controls/IconButton'
import { Tex } from '../controls/Tex'
import { copyText } from './deliver'

function Sheet({ sheet }: { sheet: FormSheet }): ReactElement {
  const { title, formulas, values, note } = sheet
  return (
    <section className="card form-sheet" aria-label={title}>
      <header>
        <h3 className="heading">{title}</h3>
        <IconButton
          small
          label={`Copy: ${title}`}
          icon={Copy}
          disabled={values.length === 0}
          onClick={() => copyText(title, sheetText(sheet))}
        />
      </header>
      {formulas.map(({ tex }) => (
        <p key={tex} className="formula">
          <Tex>{tex}</Tex>
        </p>
      ))}
      {values.length === 0 ? (
        <Callout tone="info">{note}</Callout>
      ) : (
        <>
          <table className="export-table">
            <tbody>
              {values.map(({ symbol, label, value, unit }) => (
                <tr key={symbol}>
                  <th scope="row">{symbol}</th>
                  <td>
                    {value} <span className="hint">{unit}</span>
                  </td>
                  <td className="hint">{label}</td>
                </tr>
              ))}
            </tbody>
          </table>
          <p className="hint">{note}</p>
        </>
      )}
    </section>
  )
}

export function FormSheets({ controller, spans }: { controller: Controller; spans?: Spans }): ReactElement {
  return (
    <div className="form-sheets">
      {formSheets(controller, spans).map((sheet) => (
        <Sheet key={sheet.key} sheet={sheet} />
      ))}
    </div>
  )
}
