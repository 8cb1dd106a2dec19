import { afterEach, beforeEach, expect, test, vi } from 'vitest'
import { LateWorkbench } from '../../src/main/web/late-workbench'
import { Sandbox } from '../support/cli'
import { openWorkbench, QUICK } from '../store/support'

const DRAFT = { name: 'design' }
let sandbox: Sandbox

beforeEach(() => {
  sandbox = new Sandbox()
  vi.stubEnv('GAINSMITH_DATA_DIR', sandbox.dataDirectory)
})
afterEach(() => {
  vi.useRealTimers()
  vi.unstubAllEnvs()
  sandbox.remove()
})

test('the first view needs no workbench, which is still asked for after a while', async () => {
  vi.useFakeTimers()
  const late = new LateWorkbench()
  const needed = vi.fn<() => void>()
  void late.needed.then(needed)
  expect(await late.dispatch('drafts.get', DRAFT)).toEqual({ ok: true, value: null })
  await vi.advanceTimersByTimeAsync(100)
  expect(needed).not.toHaveBeenCalled()
  await vi.advanceTimersByTimeAsync(2000)
  expect(needed).toHaveBeenCalledOnce()
  // A slow page does not have to wait for it to load.
  expect(await late.dispatch('drafts.get', DRAFT)).toEqual({ ok: true, value: null })
})

test('requests made before it opens keep their order, and an early listener hears their events', async () => {
  const late = new LateWorkbench()
  const finished = new Promise((resolve) =>
    late.subscribe((event) => event.type === 'tuning.finished' && resolve(event.payload.job)),
  )
  const replies = Promise.all([
    late.dispatch('drafts.save', { ...DRAFT, content: 'new' }),
    late.dispatch('drafts.get', DRAFT),
    late.dispatch('tuning.start', { job: 'early', design: QUICK }),
  ])
  await late.needed
  await using workbench = openWorkbench(sandbox.dataDirectory)
  late.open(workbench)
  expect(await replies).toMatchObject([{ ok: true }, { ok: true, value: 'new' }, { ok: true }])
  expect(await finished).toBe('early')
})
