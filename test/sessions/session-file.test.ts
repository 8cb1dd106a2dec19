import * as fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { manualSession } from '../../src/main/workbench/handlers/new-session'
import { parseDesign } from '../../src/shared/design/design'
import { InputError } from '../../src/shared/input-error'
import { OPTIMIZERS } from '../../src/shared/optimizers/registry'
import { checkRepeat } from '../../src/shared/sessions/repeat'
import { readSessionFile, sessionOfEntry } from '../../src/shared/sessions/session-file'
import { HOSTILE, openWorkbench, QUICK, runJob, tunedSession, writeSessionFile } from '../store/support'
import { Sandbox } from '../support/cli'
import { rubbishFiles } from './rubbish'

const tuned = tunedSession(QUICK, { name: HOSTILE, notes: '{"$number":"NaN"}\r\n=1+1', starred: true })
// Its loop is 2/s: it settles in ln(20)/2, and its gain margin is infinite.
const byHand = manualSession(parseDesign({ plant: '1/(s+1)', constraints: { uMax: 1 } }), { K: 2, Ti: 1 })

const bytesOf = (file: unknown) => new TextEncoder().encode(JSON.stringify(file))
const fileOf = (...sessions) => JSON.parse(new TextDecoder().decode(writeSessionFile(sessions)))
const roundTrip = (...sessions) => readSessionFile(writeSessionFile(sessions)).map(sessionOfEntry)

test('sessions come back whole, from every optimizer', () => {
  const others = OPTIMIZERS.map(({ name }) => tunedSession({ plant: 'maglev', optimizer: { name, budget: 130 } }))
  const hopeless = tunedSession({ ...QUICK, ranges: { K: [0.01, 0.02] } })
  const sessions = [tuned, byHand, hopeless, ...others]
  expect(roundTrip(...sessions)).toEqual(sessions.map((session) => ({ session, corrected: false })))
})

test('a plant in square brackets keeps the reading that its stored figures belong to', () => {
  const judgedOn = (plant) => manualSession(parseDesign({ plant }), { K: 2, Ti: 1 })
  const [earlier, now] = [judgedOn('(1 -2)/(1 -3)'), judgedOn('[1 -2]/[1 -3]')]
  expect(roundTrip({ ...earlier, design: now.design }, now)).toMatchObject([
    { corrected: false, session: { design: { plant: '(1 -2)/(1 -3)' }, result: { figures: { stable: true } } } },
    { corrected: false, session: { design: { plant: '[1 -2]/[1 -3]' }, result: { figures: { stable: false } } } },
  ])
})

test('a run that was under way arrives as interrupted', () => {
  expect(roundTrip({ ...tuned, status: 'running', result: undefined })[0].session.status).toBe('interrupted')
})

test('no figure, verdict or notice is taken from the file', () => {
  const { result } = byHand
  const forged = { ...result, feasible: true, notices: [], limits: [], figures: { ...result.figures, settlingTime: 0.001 } }
  const [{ session, corrected }] = roundTrip({ ...byHand, result: forged })
  expect(corrected).toBe(true)
  expect(session.result.figures.settlingTime).toBeCloseTo(Math.log(20) / 2, 9)
  expect(session.result).toMatchObject({ feasible: false, limits: [{ key: 'uMax', met: false }], notices: [{ kind: 'limit' }] })
})

test('a controller that was changed in the file loses the figures and the history of the old one', () => {
  const [{ session, corrected }] = roundTrip({ ...tuned, result: { ...tuned.result, controller: { K: 0.01 } } })
  expect([corrected, session.result.figures.stable, session.history]).toEqual([true, false, []])
})

test.each([
  ['a design file', () => ({ plant: 'maglev' }), 'looks like a design file'],
  ['a newer version', (file) => ({ ...file, version: 2 }), 'a newer version'],
  ['a bad design', (file) => void (file.sessions[1].design.band = 5), 'sessions.1.design.band'],
  ['a bad uncertainty', (file) => void (file.sessions[1].design.uncertainty = { mass: 0.1 }), 'sessions.1.design.uncertainty'],
  ['a bad controller', (file) => void (file.sessions[0].result.controller.Ti = -1), 'sessions.0.result.controller.Ti'],
  ['a missing result', (file) => void (file.sessions[0].result = undefined), 'sessions.0.result: is required'],
  ['text in the history', (file) => void (file.sessions[0].history[2].best = '<b>'), 'sessions.0.history.2'],
  ['an ID that is a path', (file) => void (file.sessions[0].id = '../../../x'), 'sessions.0.id'],
  ['a day that does not exist', (file) => void (file.sessions[0].createdAt = '2026-02-30T00:00:00.000Z'), 'createdAt'],
  [
    'a time without a zone',
    (file) => void (file.sessions[0].createdAt = '2026-02-03T00:00:00'),
    'createdAt: must be a time with',
  ],
  ['another seed', (file) => void (file.sessions[0].seed = 99), "is not the design's seed"],
])('a file is refused for %s', (_fault, spoil, message) => {
  const file = fileOf(tuned, byHand)
  expect(() => readSessionFile(bytesOf(spoil(file) ?? file))).toThrow(message)
})

test.each([
  ['2026-01-01T00:30:00+01:00', '2025-12-31T23:30:00.000Z'],
  ['2026-03-01T10:00:00.123456-05:30', '2026-03-01T15:30:00.123Z'],
  ['2026-03-01T10:00:00Z', '2026-03-01T10:00:00.000Z'],
])('the time %s is read as %s', (createdAt, utc) => {
  expect(roundTrip({ ...tuned, createdAt })[0].session.createdAt).toBe(utc)
})

test('the engine is stored with a run, travels in its file, and is named when a repeat differs', async () => {
  using sandbox = new Sandbox()
  await using workbench = openWorkbench(sandbox.dataDirectory)
  const here = await workbench.call('sessions.get', { id: (await runJob(workbench, QUICK)).session.id })
  expect(here.result.engine).toContain(process.versions.v8.split('-')[0])
  expect(roundTrip(here)[0].session).toEqual(here)
  const madeBy = (engine) => ({ ...here, result: { ...here.result, engine, controller: { K: 1 } } })
  expect(checkRepeat(madeBy('V8 99.1 on arm64'), here).message).toMatch(
    /different result.*V8 99.1 on arm64, and the repeat on V8/,
  )
  expect(checkRepeat(madeBy(undefined), here).message).toContain('was not recorded')
  expect(checkRepeat(madeBy(here.result.engine), here).message).toBe('The repeat gave a different result.')
})

describe('a file too large to parse at once', () => {
  const notes = '"],[{ // \\'
  const history = Array.from({ length: 4000 }, () => tuned.history.at(-1))
  const sessions = [{ ...tuned, history, notes }, byHand, { ...tuned, history }]
  const text = new TextDecoder().decode(writeSessionFile(sessions))

  test.each([
    ['as written', () => Buffer.from(text)],
    ['in UTF-16', () => Buffer.from(`\uFEFF${text}`, 'utf16le')],
    [
      'indented, with its keys in another order',
      () => Buffer.from(JSON.stringify({ sessions: [], ...JSON.parse(text) }, null, 2)),
    ],
    ['with comments and a last comma', () => Buffer.from(text.replace('[\n', '[ // "]\n').replace(/\n]}\n$/, ', /* ] */ ]}'))],
  ])('is read %s', (_form, bytes) => {
    const outline = ({ id, notes: own, history: rows, result }) => [id, own, rows.length, result.figures.gainMarginUp]
    expect(readSessionFile(bytes()).map(outline)).toEqual(sessions.map(outline))
  })

  test.each([
    ['a cut-off end', text.slice(0, -1000), 'begins at line 4 is cut short'],
    ['a missing colon', text.replace('"status":"manual"', '"status" "manual"'), /begins at line 3.*colon expected/],
    ['a bad value', text.replace('"status":"manual"', '"status":"odd"'), 'sessions.1.status'],
    ['a newer version', text.replace('"version":1', '"version":2'), 'a newer version'],
  ])('is refused for %s', (_fault, spoilt, message) => {
    expect(() => readSessionFile(Buffer.from(spoilt))).toThrow(message)
  })

  test.each(Object.entries(rubbishFiles(4_500_000)))('of %s gets a short, clear error', (_kind, bytes) => {
    expect(() => readSessionFile(bytes())).toThrow(
      expect.toSatisfy((error) => error instanceof InputError && error.message.length < 400),
    )
  })
})

test('any change to a file gives sessions or a clear error', async () => {
  const pathsOf = (value, path = []) =>
    typeof value === 'object' && value
      ? Object.keys(value).flatMap((key) => [[...path, key], ...pathsOf(value[key], [...path, key])])
      : []
  const original = fileOf({ ...tuned, history: tuned.history.slice(-1) })
  const replacement = fc.oneof(fc.jsonValue(), fc.double(), fc.constantFrom(undefined, { $number: 'NaN' }, '__proto__'))
  const outcomes = new Set()
  await fc.assert(
    fc.property(fc.constantFrom(...pathsOf(original)), replacement, (path, value) => {
      const file = structuredClone(original)
      path.slice(0, -1).reduce((parent, key) => parent[key], file)[path.at(-1)] = value
      try {
        readSessionFile(bytesOf(file)).map(sessionOfEntry)
        outcomes.add('read')
      } catch (error) {
        if (!(error instanceof InputError)) throw error
        outcomes.add('refused')
      }
    }),
    { seed: 3, numRuns: 400 },
  )
  expect(outcomes).toEqual(new Set(['read', 'refused']))
})

test('an import overwrites nothing, doubles nothing, and adds all or none', async () => {
  using sandbox = new Sandbox()
  await using workbench = openWorkbench(sandbox.dataDirectory)
  const add = (...sessions) => workbench.call('sessions.import', { sessions })
  await expect(add(tuned, { ...byHand, name: 5 })).rejects.toThrow('sessions.1.name')
  expect(await workbench.call('sessions.list', null)).toEqual([])

  await add({ ...tuned, status: 'interrupted', result: undefined, history: [] })
  expect(await add(tuned)).toMatchObject([{ id: tuned.id, added: true }])
  expect(await add(tuned)).toMatchObject([{ id: tuned.id, added: false }])
  const annotated = { ...tuned, notes: 'from elsewhere' }
  const [copy] = await add(annotated)
  expect(await add(annotated)).toMatchObject([{ id: copy.id, added: false }])
  expect(await workbench.call('sessions.getMany', { ids: [tuned.id, copy.id] })).toEqual([tuned, { ...annotated, id: copy.id }])
  expect(await workbench.call('sessions.list', null)).toHaveLength(2)
})
