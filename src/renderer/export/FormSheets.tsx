import { Copy } from 'lucide-react'
import type { ReactElement } from 'react'
import type { Spans } from '../../shared/control/pid-forms'
import { designSheets } from '../../shared/export/design-sheets'
import type { ExportSubject } from '../../shared/export/export-input'
import { sheetText, type FormSheet } from '../../shared/export/form-sheets'
import { Callout } from '../controls/Callout'
import { IconButton } from '../controls/IconButton'
import { Tex } from '../controls/Tex'
import { copyText } from './deliver'

function Sheet({ sheet }: { sheet: FormSheet }): ReactElement {
  const { title, formulas, values, note } = sheet
  return (
    <section className="card form-sheet" data-form={sheet.key} aria-label={title}>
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
              {values.map(({ symbol, label, text, unit }) => (
                <tr key={symbol}>
                  <th scope="row">{symbol}</th>
                  <td>
                    {text} <span className="hint">{unit}</span>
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

export function FormSheets({
  subject: { design, controller },
  spans,
}: {
  subject: ExportSubject
  spans?: Partial<Spans>
}): ReactElement {
  return (
    <div className="form-sheets">
      {designSheets(design, controller, spans).map((sheet) => (
        <Sheet key={sheet.key} sheet={sheet} />
      ))}
    </div>
  )
}
