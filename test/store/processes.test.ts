import { readdirSync, utimesSync } from 'node:fs'
import path from 'node:path'
import { pathToFileURL } from 'node:url'
import { expect, test } from 'vitest'
import { Sandbox } from '../support/cli'
import { builtWorker, ENDLESS, openWorkbench, QUICK, runJob, tunedSession } from './support'

test("the app and the command line write at once, and leave each other's live runs alone", async () => {
  using sandbox = new Sandbox()
  const other = sandbox.start('tune', sandbox.write('endless.json', { ...ENDLESS, name: 'Theirs' }))
  try {
    await using first = openWorkbench(sandbox.dataDirectory)
    const statuses = async (workbench = first) =>
      Object.fromEntries((await workbench.call('sessions.list', null)).map(({ name, status }) => [name, status]))
    await expect.poll(() => statuses()).toEqual({ Theirs: 'running' })

    // Opening is when runs are judged: the app opens during their run, and a command during ours.
    await using app = openWorkbench(sandbox.dataDirectory)
    app.warmUp()
    const ours = runJob(app, { ...ENDLESS, name: 'Ours' }, 'ours')
    const quick = sandbox.run('tune', sandbox.write('quick.json', { ...QUICK, name: 'Quick' }))
    let ended = false
    void quick.then(() => (ended = true))
    let writes = 0
    while (!ended) {
      await app.call('drafts.save', { name: 'design', content: String(++writes) })
      await new Promise((resolve) => setTimeout(resolve, 10))
    }
    expect(await quick).toMatchObject({ status: 0, stderr: '' })
    expect(await app.call('drafts.get', { name: 'design' })).toBe(String(writes))
    expect(await statuses(app)).toEqual({ Theirs: 'running', Ours: 'running', Quick: 'done' })

    // The open app notices a death by itself, and says so.
    other.child.kill('SIGKILL')
    await expect.poll(() => statuses(app)).toEqual({ Theirs: 'interrupted', Ours: 'running', Quick: 'done' })
    await app.call('tuning.stop', { job: 'ours' })
    expect(await ours).toMatchObject({ session: { status: 'stopped' }, saveError: undefined })

    // The lock that the dead process left is swept away once it is old; the live one stays, however old.
    const locks = path.join(sandbox.dataDirectory, 'locks')
    const before = readdirSync(locks)
    expect(before).toHaveLength(2)
    for (const name of before) utimesSync(path.join(locks, name), 0, 0)
    await runJob(first, QUICK)
    expect(readdirSync(locks).filter((name) => before.includes(name))).toHaveLength(1)
  } finally {
    other.child.kill('SIGKILL')
  }
})

test('an open app hears of what another process saves', async () => {
  using sandbox = new Sandbox()
  await using app = openWorkbench(sandbox.dataDirectory)
  await using other = openWorkbench(sandbox.dataDirectory)
  let changes = 0
  app.subscribe(({ type }) => type === 'sessions.changed' && changes++)
  app.warmUp()
  await expect.poll(() => changes).toBe(1)
  await other.call('sessions.import', { sessions: [tunedSession()] })
  await expect.poll(() => changes).toBe(2)
})

test('a crashed worker fails its own job only', async () => {
  using sandbox = new Sandbox()
  const worker = sandbox.write(
    'worker.mjs',
    `import run from ${JSON.stringify(pathToFileURL(builtWorker()).href)}
     export default (task) => (task.input.name === 'Crash' ? process.exit(7) : run(task))`,
  )
  await using workbench = openWorkbench(sandbox.dataDirectory, worker)
  const bystander = runJob(workbench, ENDLESS, 'bystander')
  const { session } = await runJob(workbench, { ...QUICK, name: 'Crash' })
  expect(await workbench.call('sessions.get', { id: session.id })).toMatchObject({
    status: 'failed',
    error: expect.stringContaining('worker thread crashed'),
  })
  await workbench.call('tuning.stop', { job: 'bystander' })
  expect((await bystander).session.status).toBe('stopped')
  expect((await runJob(workbench, QUICK)).session.status).toBe('done')
})
