// Tunes and saves until it is killed, through the real handlers and store. To start fast it has no pool:
// given a file, it takes each run's outcome from there, so that most of its time goes on saving.
import { readFileSync, writeSync } from 'node:fs'
import { flushCompileCache } from 'node:module'
import { tuningHandlers } from '../../src/main/workbench/handlers/tuning'
import { JobList } from '../../src/main/workbench/jobs/job-list'
import { RunOwners } from '../../src/main/workbench/store/run-owners'
import { SessionStore } from '../../src/main/workbench/store/session-store'
import { Storage } from '../../src/main/workbench/store/storage'
import { decode, encode } from '../../src/shared/codec'
import { tune } from '../../src/shared/design/tune'

const [directory, outcomeFile] = process.argv.slice(2)
const outcome = outcomeFile && decode(readFileSync(outcomeFile, 'utf8'))
const storage = new Storage(directory)
const owners = new RunOwners(storage.database, directory)
const report = (line: object) => writeSync(1, `${encode(line)}\n`)
let runs = 0

const handlers = tuningHandlers({
  storage,
  sessions: new SessionStore(storage, owners),
  jobs: new JobList(),
  pool: { run: (_task, design) => Promise.resolve().then(() => outcome ?? tune(design)) },
  emit: (type, payload) => {
    if (type !== 'tuning.finished') return
    report(payload)
    setImmediate(start)
  },
})

function start() {
  const design = { name: `Run ${++runs}`, plant: 'maglev', optimizer: { name: 'de', budget: 200 } }
  report({ started: handlers['tuning.start'].run({ job: String(runs), design }).session, notices: storage.notices })
}

flushCompileCache()
start()
