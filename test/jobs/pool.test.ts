import { existsSync, readFileSync } from 'node:fs'
import path from 'node:path'
import { expect, test } from 'vitest'
import { Pool } from '../../src/main/workbench/jobs/pool'
import { Sandbox } from '../support/cli'

test('the first real task ends a rehearsal, and gets its thread', async () => {
  using sandbox = new Sandbox()
  const log = path.join(sandbox.directory, 'log')
  const worker = sandbox.write(
    'worker.mjs',
    `import { appendFileSync } from 'node:fs'
     import { threadId } from 'node:worker_threads'
     export default ({ name, cancelFlag }) => {
       appendFileSync(${JSON.stringify(log)}, name + ' ' + threadId + ',')
       while (name === 'tune' && Atomics.load(cancelFlag, 0) === 0) Atomics.wait(cancelFlag, 0, 0, 5)
       return { ok: true, value: threadId }
     }`,
  )
  const pool = new Pool(worker)
  try {
    pool.rehearse('tune', [{}, {}] as never)
    await expect.poll(() => existsSync(log)).toBe(true)
    const thread = String(await pool.run('nothing', null))
    expect(readFileSync(log, 'utf8')).toBe(`tune ${thread},nothing ${thread},`)
  } finally {
    await pool.close()
  }
})
