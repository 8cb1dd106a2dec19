import * as fc from 'fast-check'
import { expect, test } from 'vitest'
import { manualSession } from '../../src/main/workbench/handlers/new-session'
import { parseDesign } from '../../src/shared/design/design'
import { InputError } from '../../src/shared/input-error'
import { OPTIMIZERS } from '../../src/shared/optimizers/registry'
import { readSessionFile, sessionOfEntry } from '../../src/shared/sessions/session-file'
import { HOSTILE, openWorkbench, QUICK, tunedSession, writeSessionFile } from '../store/support'
import { Sandbox } from '../support/cli'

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
  ['another seed', (file) => void (file.sessions[0].seed = 99), "is not the design's seed"],
])('a file is refused for %s', (_fault, spoil, message) => {
  const file = fileOf(tuned, byHand)
  expect(() => readSessionFile(bytesOf(spoil(file) ?? file))).toThrow(message)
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
