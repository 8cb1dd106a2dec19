import { describeTarget, pasteLines } from '../../targets/describe'
import { faceplate } from '../../targets/paste-text'
import { APP_VERSION } from '../../version'
import type { ExportInput } from '../export-input'
import { formSheets } from '../form-sheets'
import { commented, quoted, warningLines, wrapped } from '../plain-text'
import { scalingSentences, typedOf } from '../typed-settings'

/** A backslash may join the next line to a comment or spell a line break in Java, and so may the trigraph for one. */
function lineCommentSafe(line: string): string {
  return line.replaceAll('\\', '/').replace(/\?(?=\?)/g, '? ')
}

function continuousLines({ controller }: ExportInput): string[] {
  const [{ formulas, values }] = formSheets(controller)
  return [...formulas.map(({ text }) => text), '', ...faceplate(values.map(({ symbol, value, unit }) => [symbol, value, unit]))]
}

export function write(input: ExportInput): string {
  const typed = typedOf(input)
  const { paste } = typed?.deployment.target ?? {}
  const purpose = typed
    ? [
        `For ${describeTarget(typed.deployment)}. From Gainsmith ${APP_VERSION}.`,
        `These go into ${paste?.place}.`,
        ...scalingSentences(input.design, typed.deployment),
      ]
    : [
        `For a continuous controller in the standard form. From Gainsmith ${APP_VERSION}.`,
        'A real controller samples, and may read these numbers differently. Give the design a target to tune for its law, and to get its own settings here.',
      ]
  const head = [...purpose.flatMap(wrapped), ...quoted(input.name), ...warningLines(input.warnings)]
  const top = paste?.comment
    ? commented(paste.comment, head.map(lineCommentSafe))
    : `${head.map((line) => line.trimEnd()).join('\n')}\n`
  return `${[top, ...(typed ? pasteLines(typed.deployment, typed.settings) : continuousLines(input))].join('\n')}\n`
}
