/** Writers of each layout, from a log's rows of whole-millisecond time, input and output. */
type Row = number[]
type Writer = (rows: Row[]) => string

const iso = (t: number): string => new Date(Date.parse('2024-03-01T23:59:50Z') + Math.round(1000 * t)).toISOString()
const clock = (t: number): string => iso(t).slice(11, 23)
const lines = (header: string, rows: Row[], line: (t: number, u: number, y: number, i: number) => string): string =>
  [header, ...rows.map(([t, u, y], i) => line(t, u, y, i))].filter(Boolean).join('\n')
const interval = (rows: Row[]): number => rows[1][0] - rows[0][0]
const comma = (value: number): string => value.toFixed(4).replace('.', ',')
const changes = (rows: Row[]): Row[] => rows.filter(([, u], i) => i === 0 || u !== rows[i - 1][1])

function labview(rows: Row[], columns: string, names: string, separator = '\t'): string {
  const header = ['LabVIEW Measurement|', 'Separator|Tab', `X_Columns|${columns}`, '***End_of_Header***|', '|']
  return [...header, segment(rows, names)].join('\n').replaceAll('|', separator)
}

function segment(rows: Row[], names: string): string {
  const both = (key: string, value: string | number): string => `${key}|${value}|${value}|`
  const start = both('Date', iso(rows[0][0]).slice(0, 10).replaceAll('-', '/')) + `\n${both('Time', clock(rows[0][0]))}`
  return ['Channels|2||', start, both('X0', 0), both('Delta_X', interval(rows)), '***End_of_Header***|||', names].join('\n')
}

const SETTINGS = (source: string, dt: number): string[] => [
  'Record Length,2.5e3',
  `Sample Interval,${dt}`,
  ',',
  `Source,${source}`,
  'Vertical Units,V',
]

/** In each, the input is called OP, pwm or @, and the output PV, temperature or T. */
export const LAYOUTS: Record<string, Writer> = {
  'a row for each tag': (rows) =>
    lines('Timestamp,Tag,Value', rows, (t, u, y) => `${iso(t)},FIC1.OP,${u}\n${iso(t)},FIC1.PV,${y}`),
  'one tag after the other, the input on change, with units and quality': (rows) =>
    lines(
      'TagName;Date;Time;Value;Unit;Quality',
      changes(rows),
      (t, u) => `OP;${iso(t).slice(0, 10)};${clock(t)};${comma(u)};%;192`,
    ) + `\n${lines('', rows, (t, _, y) => `PV;${iso(t).slice(0, 10)};${clock(t)};${comma(y)};K;192`)}`,
  'tags without a header, newest first': (rows) =>
    lines('', rows.toReversed(), (t, u, y) => `${clock(t)}\tPV\t${y}\n${clock(t)}\tOP\t${u}`),
  'a clock for each signal, in two units': (rows) => {
    const change = changes(rows).map(([t, u]) => `${Math.round(1000 * t)},${u}`)
    return lines('PV time (s),PV,OP time (ms),OP', rows, (t, _, y, i) => `${t},${y},${change[i] ?? ','}`)
  },
  'stamps for each signal': (rows) => {
    const change = changes(rows)
    return lines(
      'Time\tOP\tTime\tPV',
      rows,
      (t, _, y, i) => `${change[i] ? `${iso(change[i][0])}\t${change[i][1]}` : '\t'}\t${iso(t)}\t${y}`,
    )
  },
  'labelled values': (rows) => lines('Booting v1.2\nKp=2 Ki=0.5', rows, (t, u, y) => `t:${t},OP:${u},PV:${y}`),
  'labelled values with units, words and a monitor’s stamps': (rows) =>
    lines('', rows, (t, u, y) => `${clock(t)} -> mode: MAN  OP = ${comma(u)} %  PV = ${comma(y)} °C`),
  'a labelled value in each line': (rows) => lines('', rows, (t, u, y) => `>time_ms:${Math.round(1000 * t)}\n>OP:${u}\n>PV:${y}`),
  'Teleplot’s lines with times': (rows) =>
    lines('Ready: 1', rows, (t, u, y) => `>OP:${Math.round(1000 * t)}:${u}|np\n>PV:${Math.round(1000 * t)}:${y}§°C`),
  'an ESPHome log': (rows) =>
    lines('INFO Starting log output', rows, (t, u, y) =>
      [
        `[${clock(t)}][D][sensor:094]: 'OP': Sending state ${u}  with 1 decimals of accuracy`,
        `[${clock(t)}][D][dallas.temp.sensor:054]: 'PV': Got Temperature=1.0°C`,
        `\u001b[0;36m[${clock(t)}][D][sensor:129]: 'PV' >> ${y} °C\u001b[0m`,
      ].join('\n'),
    ),
  'JSON lines': (rows) => lines('', rows, (t, u, y) => JSON.stringify({ time: iso(t), state: 'run', OP: u, PV: y })),
  'a printer’s host log': (rows) =>
    lines('', rows, (t, u, y) => {
      const stamp = `${iso(t).slice(0, 10)} ${clock(t).replace('.', ',')}`
      return `${stamp} - Send: M105\n${stamp} - Recv: ok T:${y} /0.00 B:22.1 /0.00 @:${u} B@:0`
    }),
  'a heater test': (rows) =>
    `${lines('', changes(rows), (t, u) => `pwm: ${t.toFixed(3)} ${u.toFixed(3)}`)}\n${lines('', rows, (t, _, y) => `${t.toFixed(3)} ${y.toFixed(3)}`)}`,
  'two channels beside their settings': (rows) =>
    lines(
      '',
      rows,
      (t, u, y, i) =>
        `${SETTINGS('OP', interval(rows))[i] ?? ','},,${t},${u},,${SETTINGS('PV', interval(rows))[i] ?? ','},,${t},${y},`,
    ),
  'a count and an increment': (rows) =>
    lines(
      `X,OP,PV,Start,Increment,\nSequence,Volt,Volt,0,${interval(rows).toExponential()}`,
      rows,
      (_, u, y, i) => `${i},${u},${y},`,
    ),
  'an interval in the header’s own cells': (rows) =>
    lines(`OP,PV,t0 = 0s,tInc = ${interval(rows).toExponential()}`, rows, (_, u, y) => `${u},${y},,`),
  'a rate above the header': (rows) =>
    lines(`# Sample rate: ${(1 / interval(rows)).toExponential()} Hz\nOP;PV`, rows, (_, u, y) => `${u};${y}`),
  'LabVIEW without times': (rows) =>
    lines(labview(rows, 'No', 'X_Value|OP|PV|Comment'), rows, (_, u, y) => `\t${comma(u)}\t${comma(y)}`),
  'LabVIEW with commas and a time for each channel': (rows) =>
    lines(labview(rows, 'Multi', 'X_Value|OP|X_Value|PV|Comment', ','), rows, (t, u, y) => `${t},${u},${t},${y}`),
  'LabVIEW in segments': (rows) =>
    lines(labview(rows, 'No', 'X_Value|OP|PV|Comment'), rows, (_, u, y, i) => {
      const header = i === 10 ? `|\n${segment(rows.slice(10), 'X_Value|OP|PV|Comment')}\n` : ''
      return `${header}|${u}|${y}`.replaceAll('|', '\t')
    }),
}
