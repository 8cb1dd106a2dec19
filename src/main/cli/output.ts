import Table from 'cli-table3'
import type { Command } from 'commander'

export function wantsJson(command: Command): boolean {
  return command.optsWithGlobals<{ json?: boolean }>().json === true
}

/** Prints one result: `json` with --json, where what is not finite becomes null, and otherwise the text. */
export function printResult(command: Command, json: unknown, text: () => string): void {
  process.stdout.write(`${wantsJson(command) ? JSON.stringify(json) : text()}\n`)
}

/** A user's text with its control characters blanked, so that it cannot steer the terminal. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, ' ')
}

const BORDERS =
  'top top-mid top-left top-right bottom bottom-mid bottom-left bottom-right left left-mid mid mid-mid right right-mid'

export function formatTable(head: string[], rows: string[][]): string {
  const table = new Table({
    head: head.map(printable),
    chars: { ...Object.fromEntries(BORDERS.split(' ').map((part) => [part, ''])), middle: '  ' },
    style: { head: [], border: [], 'padding-left': 0, 'padding-right': 0 },
  })
  for (const row of rows) table.push(row.map(printable))
  return table.toString().replace(/ +$/gm, '')
}
