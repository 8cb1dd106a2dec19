import { describe, expect, test } from 'vitest'
import { FIGURE_KEYS } from '../../src/shared/control/figures'
import { exportDesign } from '../../src/shared/export/export-design'
import { Sandbox } from '../support/cli'
import { errorOf, hasOctave, LEVITATION, python, reference, run, subjectOf } from './tools'

const LOOPS = [
  ...[
    'levitation, setpoint weights',
    'eight equal lags',
    'resonance, three gain crossovers',
    'furnace, hours',
    'unstable pole with dead time',
  ].map(reference),
  ...[
    { name: 'stiff', plant: '1/((1000s+1)(1e-6s+1))', controller: { K: 5, Ti: 300, Td: 1e-3, Tf: 1e-5 } },
    {
      name: 'PD, short delay',
      plant: 'exp(-0.001s)/(s(s+1))',
      controller: { K: 5, Td: 0.3, N: 4, b: 0.8 },
      band: 0.02,
      stepSize: -3,
    },
    { name: 'pure delay', plant: 'exp(-s)', controller: { K: 0.2, Ti: 0.4 } },
    { name: 'unstable by its delay', plant: 'exp(-s)/(s+1)', controller: { K: 3 } },
  ].map((design) => ({ design, figures: {} })),
]

async function runScript(format, command, subject, edit = (text) => text) {
  using sandbox = new Sandbox()
  const { fileName, content, continuous } = await exportDesign(subject, format)
  sandbox.write(fileName, edit(content))
  const output = run(sandbox.directory, command, fileName)
  const printed = Object.fromEntries([...output.matchAll(/^(\w+) = (\S+)$/gm)].map(([, key, value]) => [key, Number(value)]))
  const crossovers = [...output.matchAll(/^crossover = (\S+) rad/gm)].map(([, frequency]) => Number(frequency))
  return { printed, crossovers, ours: continuous }
}

describe.each([
  ['python', python],
  ['matlab', hasOctave ? 'octave-cli' : undefined],
])('the %s script', (format, command) => {
  test.skipIf(!command).each(LOOPS)('computes the figures of $design.name', async ({ design, figures: known }) => {
    const { printed, crossovers, ours } = await runScript(format, command, subjectOf(design))
    const expected = { ...ours, ...known }
    expect(printed.stable).toBe(Number(expected.stable))
    for (const key of expected.stable ? FIGURE_KEYS : [])
      expect(errorOf(key, printed[key], expected[key]), key).toBeLessThan(2e-4)
    expect(crossovers.map((frequency, i) => frequency / expected.crossovers[i].frequency)).toEqual(
      expected.crossovers.map(() => expect.closeTo(1, 5)),
    )
  })

  test.skipIf(!command)('follows an edit of its parameters', async () => {
    const { figures } = reference('levitation, starting controller')
    const subject = subjectOf({ ...LEVITATION, controller: { ...LEVITATION.controller, K: 1.75 } })
    const { printed } = await runScript(format, command, subject, (text) => text.replace('K = 1.75', 'K = 1'))
    expect(printed.settlingTime).toBeCloseTo(figures.settlingTime, 5)
    expect(printed.maxPoleReal).toBeCloseTo(figures.maxPoleReal, 4)
  })
})

test.skipIf(!hasOctave)('the MATLAB script uses no syntax that only Octave has', async () => {
  using sandbox = new Sandbox()
  const { content } = await exportDesign(subjectOf(LEVITATION), 'matlab')
  const parse = (text) => {
    sandbox.write('loop.m', text)
    return run(
      sandbox.directory,
      'octave-cli',
      '--eval',
      "warning('error', 'Octave:language-extension'); __parse_file__('loop.m')",
    )
  }
  expect(() => parse(`${content}K += 1;\n`)).toThrow(/language extension/)
  parse(content)
  // The parser lets these pass.
  expect(content.replace(/^\s*%.*|  % .*/gm, '')).not.toMatch(
    /["#]|\b(endif|endfor|endwhile|printf|puts|function|until)\b|\)\(\w/,
  )
})

test.skipIf(!hasOctave)("its models give the same margin in Octave's control package", async ({ skip }) => {
  const check = "if exist('P', 'var'), [~, pm] = margin(P * C); fprintf('toolbox = %.9g\\n', pm); end"
  const { printed } = await runScript('matlab', 'octave-cli', subjectOf(LEVITATION), (text) => text + check)
  skip(printed.toolbox === undefined && run('.', 'octave-cli', '--eval', "disp(numel(pkg('list', 'control')))").trim() === '0')
  expect(printed.toolbox).toBeCloseTo(printed.phaseMarginDeg, 3)
})
