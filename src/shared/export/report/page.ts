import type { ChartOption } from '../../charts/chart-option'
import { PALETTES } from '../../charts/palette'
import type { Level } from '../../design/verdict'
import { formatLocalTime } from '../../format'
import { APP_VERSION } from '../../version'
import { chartPicture } from '../chart-picture'
import { Markup, markup, type Content } from '../markup'

/** Reports are for paper too. */
export const PALETTE = PALETTES.light

const STYLE = new Markup(`
body { max-width: 920px; margin: 24px auto; padding: 0 16px; background: ${PALETTE.panel}; color: ${PALETTE.text}; font: 13px/1.45 system-ui, sans-serif; overflow-wrap: anywhere; }
h1 { margin: 0 0 8px; font-size: 22px; }
h2 { margin: 22px 0 8px; padding-bottom: 3px; border-bottom: 1px solid ${PALETTE.border}; font-size: 15px; break-after: avoid; }
h3 { margin: 0 0 4px; font-size: 13px; }
p { margin: 6px 0; }
table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: 2px 10px 2px 0; border-top: 1px solid ${PALETTE.grid}; font-weight: 400; text-align: left; vertical-align: top; }
thead th { border-top: 0; color: ${PALETTE.muted}; }
tbody th { overflow-wrap: normal; }
.even { table-layout: fixed; }
.even:has(th:nth-child(7)) { font-size: 0.84em; }
.even:has(th:nth-child(7)) :is(th, td) { padding-right: 3px; }
code { display: block; margin-bottom: 4px; font-size: 11.5px; }
small, footer { color: ${PALETTE.muted}; font-size: 11px; }
footer { margin-top: 24px; }
figure { margin: 0; }
figure > svg { width: 100%; height: auto; }
figure, tr, .sheet, .together { break-inside: avoid; }
.pair { display: grid; grid-template-columns: 1fr 1fr; gap: 14px 20px; }
.notes { white-space: pre-wrap; }
.pass { color: ${PALETTE.pass}; font-weight: 600; }
.fail { color: ${PALETTE.fail}; font-weight: 600; }
.doubt { color: ${PALETTE.warn}; font-weight: 600; }
.unchecked { font-weight: 600; }
.facts th { width: 20%; }
.sheet td:first-of-type { white-space: nowrap; }
.pair > :last-child:nth-child(odd):is(figure) { grid-column: span 2; }
pre { margin: 6px 0; padding: 8px 10px; border: 1px solid ${PALETTE.border}; white-space: pre-wrap; }
.warning { padding-left: 8px; border-left: 3px solid ${PALETTE.warn}; }
@page { margin: 15mm; }
@media print { body { margin: 0; padding: 0; font-size: 11px; } code { font-size: 9.5px; } small { font-size: 9.5px; } }
`)

export function dateOf(time: Date): string {
  return formatLocalTime(time).slice(0, 10)
}

export function page(title: string, body: Content): string {
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${title}</title>
<style>${STYLE}</style>
</head>
<body>
<main>
<h1>${title}</h1>
${body}
</main>
<footer>Made with Gainsmith ${APP_VERSION} on ${dateOf(new Date())}. The figures are those of a linear model of the plant.</footer>
</body>
</html>
`.source
}

export function section(title: string, ...body: Content[]): Markup {
  return markup`<section class="together"><h2>${title}</h2>\n${body}</section>\n`
}

/** The first cell of each row is its heading. */
export function table(head: Content[], rows: Content[][], className = ''): Markup {
  const header = head.length > 0 && markup`<thead><tr>${head.map((cell) => markup`<th scope="col">${cell}</th>`)}</tr></thead>`
  const body = rows.map(
    ([first, ...cells]) => markup`<tr><th scope="row">${first}</th>${cells.map((cell) => markup`<td>${cell}</td>`)}</tr>\n`,
  )
  return markup`<table class="${className}">${header}<tbody>\n${body}</tbody></table>\n`
}

export function passMark(passed: boolean, text: string = passed ? 'pass' : 'fail'): Markup {
  return markup`<span class="${passed ? 'pass' : 'fail'}">${text}</span>`
}

export function levelMark(level: Level, text: string): Markup {
  return markup`<span class="${level}">${text}</span>`
}

export function warningList(warnings: string[]): Markup[] {
  return warnings.map((warning) => markup`<p class="warning">${warning}</p>\n`)
}

export function notesOf(notes = ''): Content {
  return notes.trim() !== '' && markup`<p class="notes">${notes}</p>\n`
}

function figure(title: string, option: ChartOption, wide: boolean): Markup {
  const size = wide ? { width: 920, height: 320 } : { width: 450, height: 270 }
  return markup`<figure>${chartPicture({ title, option, size, palette: PALETTE }).svg}</figure>\n`
}

export function widePlot(title: string, option: ChartOption): Markup {
  return figure(title, option, true)
}

/** In pairs; one that is left over takes the whole width. */
export function plots(charts: [title: string, option: ChartOption][]): Markup {
  const figures = charts.map(([title, option], i) => figure(title, option, i % 2 === 0 && i === charts.length - 1))
  return markup`<div class="pair">${figures}</div>\n`
}
