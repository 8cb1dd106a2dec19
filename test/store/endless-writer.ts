// Tunes and saves until it is killed, through the real handlers and store. To start fast it has no threads:
// given a file, it takes each run's outcome from there, so that most of its time goes on saving.
import { readFileSync, writeSync } from 'node:fs'
import { flushCompileCache } from 'node:module'
import { tuningHandlers } from '../../src/main/workbench/handlers/tuning'
import { JobList } from '../../src/main/workbench/jobs/job-list'
import { Store } from '../../src/main/workbench/store/store'
import { decode, encode } from '../../src/shared/codec'
import { tune } from '../../src/shared/design/tune'

const [directory, outcomeFile] = process.argv.slice(2)
const outcome = outcomeFile && decode(readFileSync(outcomeFile, 'utf8'))
const { storage, writes } = new Store(directory)
const report = (line: object) => writeSync(1, `${encode(line)}\n`)
let runs = 0

const handlers = tuningHandlers({
  store: { write: async (name, ...args) => writes[name](...args) },
  jobs: new JobList(),
  pool: { run: (_task, design) => new Promise(setImmediate).then(() => outcome ?? tune(design)) },
  emit: (type, payload) => {
    if (type !== 'tuning.finished') return
    report(payload)
    setImmediate(() => void start())
  },
})

async function start() {
  const design = { name: `Run ${++runs}`, plant: 'maglev', optimizer: { name: 'de', budget: 200 } }
  report({ started: (await handlers['tuning.start'].run({ job: String(runs), design })).session, notices: storage.notices })
}

flushCompileCache()
await start()
